"""Read a point pattern from a file, as people and programs write them."""
