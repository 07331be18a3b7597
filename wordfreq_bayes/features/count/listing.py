"""A corpus's counts as the command prints them."""

from typing import Any

from ...corpus import Corpus
from ...errors import WordfreqError
from ...report import exports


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
