"""From a layout file to the floor, its bins and the trolley."""
