"""The models. `distribution.py` and `model.py` say what one is, and `registry.py` lists them."""
