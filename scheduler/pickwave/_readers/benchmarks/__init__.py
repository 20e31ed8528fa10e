"""The file formats of the published instances."""
