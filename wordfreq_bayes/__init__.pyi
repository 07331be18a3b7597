from .counts import Spectrum, WordCounts
from .errors import WordfreqError
from .features.analyze.checks import check_fit, fit_rivals, measure_stability, scan_tail
from .features.analyze.task import Analysis, analyze
from .features.batch.result import Batch
from .features.batch.task import batch
from .features.common.result import write_report
from .features.compare.result import Comparison
from .features.compare.task import compare
from .features.count.task import count
from .features.find.result import Occurrences
from .features.find.task import find
from .features.growth.result import Growth
from .features.growth.task import growth
from .features.keywords.result import Keywords
from .features.keywords.task import keywords
from .features.regress.result import Regression
from .features.regress.task import regress
from .stats.models.yule_simon.distribution import YuleSimon

__version__: str
__all__ = [
    "Analysis",
    "Batch",
    "Comparison",
    "Growth",
    "Keywords",
    "Occurrences",
    "Regression",
    "Spectrum",
    "WordCounts",
    "WordfreqError",
    "YuleSimon",
    "analyze",
    "batch",
    "check_fit",
    "compare",
    "count",
    "find",
    "fit_rivals",
    "growth",
    "keywords",
    "measure_stability",
    "regress",
    "scan_tail",
    "write_report",
]
