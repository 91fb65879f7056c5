"""A class that follows one speaker, votes and guesses."""
