"""Which rows of an export count: a module for each reason to leave a row out."""
