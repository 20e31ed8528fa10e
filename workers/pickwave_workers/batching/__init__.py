"""Which orders ride together."""
