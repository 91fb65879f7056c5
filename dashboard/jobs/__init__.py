"""The threads and processes that keep work off the event loop, and the cache of their results."""
