"""The processes on modes other than Ginibre's."""
