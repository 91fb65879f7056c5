"""The Ginibre Explorer dashboard."""
