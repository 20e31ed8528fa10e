"""Order batching and picker routing for warehouses."""
