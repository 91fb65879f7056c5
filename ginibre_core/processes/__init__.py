"""Processes on modes other than Ginibre's: a user's own, and the page's three examples."""
