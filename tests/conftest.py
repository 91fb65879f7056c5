import os

from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

# The suite runs one process a core; more threads would only wait on each other.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
