"""Which bins the order lines draw on."""
