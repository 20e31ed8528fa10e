"""The words, in several languages, by which the columns and cells of any system are understood."""
