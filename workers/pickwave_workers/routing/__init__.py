"""The shortest walk for one trolley."""
