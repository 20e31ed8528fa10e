"""Route lengths on a plain grid, by the dynamic programme of Ratliff and Rosenthal."""
