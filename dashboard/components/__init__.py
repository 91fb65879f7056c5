"""The Panel components, and the messages between them and the browser."""
