"""A whole tour as one HTML file: the page's own code, with Python's answers recorded."""
