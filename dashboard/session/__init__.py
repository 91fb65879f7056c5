"""One viewer: their conversation with Python, and their downloads."""
