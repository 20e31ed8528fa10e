"""One module for each batching method: the jobs it needs, step by step."""
