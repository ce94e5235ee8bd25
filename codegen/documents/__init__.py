"""Documents: one ``model``, and ``writers`` for each format."""
