"""The shift: pickers and deadlines, the site's own batches, and replanning."""
