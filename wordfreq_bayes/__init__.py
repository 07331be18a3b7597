"""Bayesian Yule–Simon analysis of word frequencies and other heavy-tailed counts.

The names in ``__all__`` are the public interface; every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.2.0"

if TYPE_CHECKING:
    from .counts import Spectrum, WordCounts
    from .errors import WordfreqError
    from .stats.models.yule_simon.distribution import YuleSimon
    from .tasks.analyze import Analysis, analyze
    from .tasks.batch.task import Batch, batch
    from .tasks.checks import check_fit, fit_rivals, measure_stability, scan_tail
    from .tasks.compare import Comparison, compare
    from .tasks.count import count
    from .tasks.presenting import write_report
    from .tasks.regress.result import Regression
    from .tasks.regress.task import regress

__all__ = [
    "Analysis", "Batch", "Comparison", "Regression", "Spectrum", "WordCounts", "WordfreqError",
    "YuleSimon", "analyze", "batch", "check_fit", "compare", "count", "fit_rivals",
    "measure_stability", "regress", "scan_tail", "write_report",
]  # fmt: skip

# Loaded on first use, so that `wordfreq --help` waits for neither SciPy nor NLTK.
_MODULES = {
    "counts": ("Spectrum", "WordCounts"),
    "errors": ("WordfreqError",),
    "stats.models.yule_simon.distribution": ("YuleSimon",),
    "tasks.analyze": ("Analysis", "analyze"),
    "tasks.batch.task": ("Batch", "batch"),
    "tasks.checks": ("check_fit", "fit_rivals", "measure_stability", "scan_tail"),
    "tasks.compare": ("Comparison", "compare"),
    "tasks.count": ("count",),
    "tasks.presenting": ("write_report",),
    "tasks.regress.result": ("Regression",),
    "tasks.regress.task": ("regress",),
}


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
