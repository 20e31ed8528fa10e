"""The parts from which the maps of floors and routes are drawn. Lengths here are in pixels."""
