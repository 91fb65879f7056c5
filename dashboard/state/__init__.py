"""The settings, how they are read from text, links and tours."""
