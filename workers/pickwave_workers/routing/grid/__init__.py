"""One trolley's walk on a plain grid."""
