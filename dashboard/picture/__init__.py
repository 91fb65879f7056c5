"""A run, its frames and captions, and the look that the page and the exports share."""
