"""A corpus fitted, with what the user should know of its counts. Every feature starts here."""

from ...corpus import Corpus
from ...counts import Spectrum
from ...settings import Settings
from ...stats.models.yule_simon.fit import Fit, fit, whole_from


def fit_corpus(corpus: Corpus, settings: Settings) -> tuple[Fit, list[str]]:
    fitted = fit(corpus.spectrum, settings.prior, settings.min_count)
    doubts = count_warnings(corpus, fitted.spectrum, settings.min_count)
    return fitted, [*corpus.warnings, *doubts]


def count_warnings(corpus: Corpus, spectrum: Spectrum, min_count: int) -> list[str]:
    """Of counts that should not be fitted as they are. Only a table can have been cut."""
    if spectrum.counts[-1] == min_count:
        return [without_an_mle(corpus.name, min_count)]
    if corpus.origin == "table" and (trusted := whole_from(spectrum, min_count)):
        return [
            f"{corpus.title} looks like the top of a list: the lowest counts are missing or "
            f"scarce. If it was cut, this fit is badly wrong: use --min-count {trusted:.0f}."
        ]
    return []


def without_an_mle(name: str, min_count: int) -> str:
    return (
        f"{name}: every count is {min_count:,}, so no maximum-likelihood estimate exists, "
        "and the whole interval comes from the prior: the data say only that ρ is large."
    )
