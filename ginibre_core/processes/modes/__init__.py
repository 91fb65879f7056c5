"""`Modes`, and the quadrature and the bound that it takes to sample a user's functions."""
