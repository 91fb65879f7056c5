"""The Sampler's view, and the panels that explain a step."""
