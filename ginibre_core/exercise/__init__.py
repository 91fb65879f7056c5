"""The homework of examples/exercise.ipynb: run a student's sampler, and mark it."""
