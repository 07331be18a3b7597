from .counts import Spectrum, WordCounts
from .errors import WordfreqError
from .stats.models.yule_simon.distribution import YuleSimon
from .tasks.analyze import Analysis, analyze
from .tasks.batch import Batch, batch
from .tasks.checks import check_fit, fit_rivals, measure_stability, scan_tail
from .tasks.compare.task import Comparison, compare
from .tasks.count import count
from .tasks.growth import Growth, growth
from .tasks.presenting import write_report
from .tasks.regress.result import Regression
from .tasks.regress.task import regress

__version__: str
__all__ = [
    "Analysis", "Batch", "Comparison", "Growth", "Regression", "Spectrum", "WordCounts",
    "WordfreqError", "YuleSimon", "analyze", "batch", "check_fit", "compare", "count", "fit_rivals",
    "growth", "measure_stability", "regress", "scan_tail", "write_report",
]  # fmt: skip
