"""`count`: the counts as the library returns them, and as the command prints them."""

from collections.abc import Iterable
from typing import Any

from ...corpus import Corpus
from ...errors import WordfreqError
from ...options import group
from ...report import exports
from ...sources.options import ReadOptions
from ...sources.read import read
from ...sources.resolve import resolve
from ..common.library import takes, warn
from .options import CountOptions


@takes(options=group(CountOptions), reading=group(ReadOptions))
def count(
    source: Any = None,
    *,
    text: str | Iterable[str] | None = None,
    tokens: Iterable[str] | None = None,
    options: CountOptions,
    reading: ReadOptions,
) -> Any:
    """Count the words of a source. Anything doubtful about it is raised as a Python warning.

    Parameters
    ----------
    source, text, tokens
        One of them, as for `analyze`.

    Returns
    -------
    WordCounts
        A mapping from word to count, most frequent first. With ``dispersion``, ``by`` or ``each``
        it is a DataFrame instead, and with ``coverage`` a dictionary as in the JSON.

    Examples
    --------
    >>> wb.count(text="The elm and the ash.").most_common(2)
    [('the', 2), ('and', 1)]
    >>> wb.count(text="The elm and the ash.", coverage=["the", "and"])["tokens"]
    0.6
    """
    if not options.is_plain:
        import pandas as pd

        from ..common.words.reading import sources_of
        from .details import detailed

        found = detailed(sources_of(source, reading, text, tokens), reading, options)
        warn(found.warnings, CountOptions, ReadOptions)
        return found.coverage or pd.DataFrame(found.table)
    corpus = read(resolve(source, text, tokens), reading)
    if corpus.counts is None:
        raise WordfreqError(
            f"{corpus.name} has counts but no words. Pass it to analyze() as it is."
        )
    warn(corpus.warnings, ReadOptions)
    return corpus.counts


def as_text(corpus: Corpus, form: str) -> str:
    if form == "spc":
        return exports.spectrum_file(corpus.spectrum)
    if corpus.counts is None:
        raise WordfreqError(f"{corpus.name} has counts but no words. --to spc prints its spectrum.")
    if form == "tfl":
        return exports.type_frequency_list(corpus.counts)
    return exports.counts_csv(corpus.counts)


def as_document(corpus: Corpus) -> dict[str, Any]:
    spectrum = corpus.spectrum
    classes = zip(spectrum.counts, spectrum.sizes, strict=True)
    return {
        "source": corpus.provenance(),
        "types": spectrum.types,
        "tokens": spectrum.tokens,
        "counts": corpus.counts,
        "spectrum": [[int(count), int(size)] for count, size in classes],
        "warnings": corpus.warnings,
    }


def doubts(corpus: Corpus, form: str) -> list[str]:
    warnings = list(corpus.warnings)
    if form == "tfl" and corpus.counts and "NA" in corpus.counts:
        warnings.append(
            "R reads the word NA as a gap, so zipfR will not load this list. Use --to spc."
        )
    return warnings
