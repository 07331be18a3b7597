"""A corpus fitted, with what the user should know of its counts. Every task starts here."""

from ..report.findings.cautions import count_warnings
from ..settings import Settings
from ..sources.corpus import Corpus
from ..stats.models.yule_simon.fit import Fit, fit


def fit_corpus(corpus: Corpus, settings: Settings) -> tuple[Fit, list[str]]:
    fitted = fit(corpus.spectrum, settings.prior, settings.min_count)
    table_title = corpus.title if corpus.origin == "table" else None
    doubts = count_warnings(fitted.spectrum, settings.min_count, table_title)
    return fitted, [*corpus.warnings, *doubts]
