"""Routing on any floor that is not a plain grid, through its directed graph of walkways."""
