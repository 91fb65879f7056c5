"""The scripts, styles and description of the page."""
