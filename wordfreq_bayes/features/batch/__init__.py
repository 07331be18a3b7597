"""`batch`: many sources, each fitted by itself."""
