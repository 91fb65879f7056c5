"""The server of `ginibre serve`."""
