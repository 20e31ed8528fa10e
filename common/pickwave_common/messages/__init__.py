"""The jobs of the pipeline and their results: plain data that survives msgpack."""
