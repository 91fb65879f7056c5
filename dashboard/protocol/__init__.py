"""Every message between Python and the browser, and what a view shows, as types."""
