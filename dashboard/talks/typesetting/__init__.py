"""Formulas, set by MathJax."""
