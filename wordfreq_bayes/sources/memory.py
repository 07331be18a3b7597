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
    _require_counts(data)
    warnings = []
    keys, values = _numbered(data)
    is_default_index = _is_series(data) and keys == list(range(len(keys)))
    if keys and kind not in ("spectrum", "table") and not is_default_index:
        _refuse_a_tally(keys, values)
        if isinstance(data, Mapping):
            warnings.append(
                "The keys are numbers, and were taken as the names of items. If they are "
                "counts, pass Spectrum(keys, values)."
            )
    if _is_series(data) and data.index.is_unique and not _has_numeric_index(data):
        data = data.to_dict()

    counts: WordCounts | Spectrum
    of_words = False
    if keys and kind == "spectrum":
        counts = Spectrum(keys, values)
        zeros = int(dict(zip(keys, values, strict=True)).get(0, 0))
    elif isinstance(data, Spectrum):
        counts = data
        zeros = 0
    elif isinstance(data, Mapping):
        counts = WordCounts(data)
        zeros = len(data) - len(counts)
        of_words = all(isinstance(key, str) for key in data)
    else:
        numbers = whole_numbers(data)
        counts = Spectrum.from_counts(numbers)
        zeros = int(np.count_nonzero(numbers == 0))
    if zeros:
        warnings.append(f"Left out {zeros:,} with a count of zero; the model starts at 1.")
    return CountTable(
        name="counts",
        data=counts,
        of_words=of_words,
        read_as="counts given in memory",
        warnings=tuple(warnings),
    )


def _require_counts(data: Any) -> None:
    if hasattr(data, "columns"):
        raise UsageError("Pass the DataFrame's column of counts, such as frame['count'].")
    is_collection = isinstance(data, Spectrum) or hasattr(data, "__iter__")
    if not is_collection or isinstance(data, bytes | set):
        raise UsageError(f"Pass a source or counts, not a value of type {type(data).__name__}.")


def _refuse_a_tally(keys: list[float], values: list[Any]) -> None:
    if looks_like_a_tally(keys, whole_numbers(values, labels=keys).tolist()):
        raise WordfreqError(
            "The keys are small whole numbers, as in a tally of values. Say --format spectrum "
            "if each is a count with how many items have it, or --format table for names."
        )


def _is_series(data: Any) -> bool:
    return hasattr(data, "iloc")  # which spares importing pandas


def _has_numeric_index(series: Any) -> bool:
    return series.index.dtype.kind in "iuf"


def _numbered(data: Any) -> tuple[list[float], list[Any]]:
    """The keys and values of a mapping or Series whose keys are all numbers."""
    if _is_series(data) and _has_numeric_index(data):
        return data.index.tolist(), data.tolist()
    if isinstance(data, Mapping) and all(isinstance(key, Real) for key in data):
        return list(data), list(data.values())
    return [], []
