"""The regions of the plane that points lie in."""
