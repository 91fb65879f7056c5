"""Drawing samples: the coin flips, the proposals and the methods that place the points."""
