"""Python's answers, kept for a page that has no Python: a lecture file, the single player, or a site as it starts."""
