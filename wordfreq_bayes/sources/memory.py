"""Counts that are already in memory: a spectrum, a mapping, a Series, a list or an array."""

from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np

from ..counts import Spectrum, WordCounts, whole_numbers
from ..errors import UsageError, WordfreqError
from .tables.counts import CountTable
from .tables.numbers import looks_like_a_tally


def count_table(data: Any, kind: str) -> CountTable:
    """``kind`` is the --format, which says what keys that are numbers stand for."""
    if hasattr(data, "columns"):
        raise UsageError("Pass the DataFrame's column of counts, such as frame['count'].")
    is_collection = isinstance(data, Spectrum) or hasattr(data, "__iter__")
    if not is_collection or isinstance(data, bytes | set):
        raise UsageError(f"Pass a source or counts, not a value of type {type(data).__name__}.")
    warnings, zeros, of_words = [], 0, False
    keys, values = _numbered(data)
    if kind == "spectrum" and keys:
        data, zeros = Spectrum(keys, values), int(dict(zip(keys, values, strict=True)).get(0, 0))
    elif kind != "table" and keys and not (hasattr(data, "iloc") and keys == [*range(len(keys))]):
        if looks_like_a_tally(keys, whole_numbers(values, labels=keys).tolist()):
            raise WordfreqError(
                "The keys are small whole numbers, as in a tally of values. Say --format spectrum "
                "if each is a count with how many items have it, or --format table for names."
            )
        if isinstance(data, Mapping):
            warnings.append(
                "The keys are numbers, and were taken as the names of items. If they are "
                "counts, pass Spectrum(keys, values)."
            )
    if hasattr(data, "iloc") and data.index.is_unique and data.index.dtype.kind not in "iuf":
        data = data.to_dict()
    if isinstance(data, Mapping):
        of_words, given = all(isinstance(key, str) for key in data), len(data)
        data = WordCounts(data)
        zeros = given - len(data)
    elif not isinstance(data, Spectrum):
        numbers = whole_numbers(data)
        data, zeros = Spectrum.from_counts(numbers), int(np.sum(numbers == 0))
    if zeros:
        warnings.append(f"Left out {zeros:,} with a count of zero; the model starts at 1.")
    return CountTable("counts", data, of_words, "counts given in memory", {}, tuple(warnings))


def _numbered(data: Any) -> tuple[list[float], list[Any]]:
    """The keys and values of a mapping or Series whose keys are all numbers."""
    if hasattr(data, "iloc") and data.index.dtype.kind in "iuf":
        return data.index.tolist(), data.tolist()
    if isinstance(data, Mapping) and all(isinstance(key, Real) for key in data):
        return list(data), list(data.values())
    return [], []
