"""Route lengths under a routing policy: S-shape, return, midpoint, largest gap or combined."""
