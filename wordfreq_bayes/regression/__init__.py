"""Count regression for users: formulas, tables and results around `stats.regression`."""

from .fit import regress
from .result import Regression

__all__ = ["Regression", "regress"]
