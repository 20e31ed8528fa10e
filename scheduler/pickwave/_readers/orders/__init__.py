"""From the cells of an export to order lines and stock."""
