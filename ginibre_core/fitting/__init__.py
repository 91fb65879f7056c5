"""Point patterns in a window: estimators, simulation, reading files and the fit of β."""
