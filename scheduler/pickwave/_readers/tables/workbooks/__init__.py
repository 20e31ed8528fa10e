"""One reader for each kind of workbook, and the limits that they share."""
