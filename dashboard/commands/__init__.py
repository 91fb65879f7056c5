"""The parts of the `ginibre` command, one file a subcommand."""
