"""From a wave to a checked plan, with no I/O."""
