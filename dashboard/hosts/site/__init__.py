"""The live page as static files: what builds them, and in `worker.py` what runs in the browser."""
