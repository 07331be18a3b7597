"""Counting words, with no statistics."""

from collections.abc import Iterable
from typing import Any

from ...counts import WordCounts
from ...errors import WordfreqError
from ...options import group
from ...sources.options import ReadOptions
from ...sources.read import read
from ...sources.resolve import resolve
from ..common.library import takes, warn


@takes(reading=group(ReadOptions))
def count(
    source: Any = None,
    *,
    text: str | Iterable[str] | None = None,
    tokens: Iterable[str] | None = None,
    reading: ReadOptions,
) -> WordCounts:
    """Count the words of a source. Anything doubtful about it is raised as a Python warning.

    Parameters
    ----------
    source, text, tokens
        One of them, as for `analyze`.

    Returns
    -------
    WordCounts
        A mapping from word to count, most frequent first.

    Examples
    --------
    >>> wb.count(text="The elm and the ash.").most_common(2)
    [('the', 2), ('and', 1)]
    """
    corpus = read(resolve(source, text, tokens), reading)
    if corpus.counts is None:
        raise WordfreqError(
            f"{corpus.name} has counts but no words. Pass it to analyze() as it is."
        )
    warn(corpus.warnings, ReadOptions)
    return corpus.counts
