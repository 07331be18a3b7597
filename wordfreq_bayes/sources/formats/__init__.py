"""One file a format. `format.py` says what one is, and `registry.py` lists them."""
