"""Bayesian Yule–Simon analysis of word frequencies and other heavy-tailed counts.

The names in ``__all__`` are the public interface; every submodule is private.
"""

import lazy_loader

__version__ = "0.3.0"

# __init__.pyi lists the names. Each is loaded on first use, so `--help` does not wait for SciPy.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
