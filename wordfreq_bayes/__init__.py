"""Bayesian Yule–Simon analysis of word frequencies and other heavy-tailed counts.

The names in ``__all__`` are the public interface; every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from .analysis import Analysis, analyze
    from .checks import check_fit, fit_rivals, measure_stability, scan_tail
    from .comparison import Comparison, compare
    from .counts import Spectrum, WordCounts
    from .errors import WordfreqError
    from .regression import Regression, regress
    from .report import write_report
    from .sources import count
    from .stats.models.yule_simon.distribution import YuleSimon

__all__ = [
    "Analysis",
    "Comparison",
    "Regression",
    "Spectrum",
    "WordCounts",
    "WordfreqError",
    "YuleSimon",
    "analyze",
    "check_fit",
    "compare",
    "count",
    "fit_rivals",
    "measure_stability",
    "regress",
    "scan_tail",
    "write_report",
]

# Loaded on first use, so that `wordfreq --help` waits for neither SciPy nor NLTK.
_MODULES = {
    "analysis": ("Analysis", "analyze"),
    "checks": ("check_fit", "fit_rivals", "measure_stability", "scan_tail"),
    "comparison": ("Comparison", "compare"),
    "counts": ("Spectrum", "WordCounts"),
    "errors": ("WordfreqError",),
    "regression": ("Regression", "regress"),
    "report": ("write_report",),
    "sources": ("count",),
    "stats.models.yule_simon.distribution": ("YuleSimon",),
}


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
