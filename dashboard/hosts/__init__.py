"""Where the page runs: our own server, a Panel app or notebook, and a static site."""
