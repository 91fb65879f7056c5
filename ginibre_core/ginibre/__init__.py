"""The modes, and the conditional densities built from them."""
