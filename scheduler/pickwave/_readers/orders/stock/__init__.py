"""The stock table: where each product lies, and how much of it may be drawn on."""
