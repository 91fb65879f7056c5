"""Talks and tours: from a speaker's file to scenes that are ready for the page."""
