"""Fit β to a pattern in a window, and test the fitted model."""
