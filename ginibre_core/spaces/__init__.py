"""The spaces that points lie in."""
