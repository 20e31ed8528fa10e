"""The warehouse floor, as a layout file describes it."""
