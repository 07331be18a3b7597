"""One file a model. `model.py` says what one is, and `registry.py` lists the rivals."""
