"""Route lengths on any floor, from the shortest walks between its stops."""
