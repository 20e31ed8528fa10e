"""Where accepted waves go: to this machine's solver, or to a farm."""
