"""The server, and the threads and processes that keep work off its event loop."""
