"""Input of every kind. `read.read` is the way in."""

import os
import warnings
from typing import TYPE_CHECKING, Any

from ..errors import WordfreqError

if TYPE_CHECKING:
    from ..counts import WordCounts


def count(source: str | os.PathLike, **reading: Any) -> "WordCounts":
    """Count the words of a novel, a Gutenberg book, a file or a folder.

    ``reading`` takes the command line's reading flags as keywords, such as ``tokenizer="paper"``.
    Anything doubtful about the source is raised as a Python warning.
    """
    from .options import ReadOptions
    from .read import read

    corpus = read(source, ReadOptions.from_keywords(reading))
    if corpus.counts is None:
        raise WordfreqError(
            f"{corpus.name} has counts but no words. Pass it to analyze() as it is."
        )
    for warning in corpus.warnings:
        warnings.warn(warning, stacklevel=2)
    return corpus.counts
