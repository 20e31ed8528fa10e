"""Route lengths in bulk, for the methods that batch orders."""
