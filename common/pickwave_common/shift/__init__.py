"""The shift: its clock, and its pickers' hours."""
