"""Statistics that depend on the length of a text."""
