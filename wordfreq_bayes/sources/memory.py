"""Counts that are already in memory: a spectrum, a mapping, a Series, a list or an array."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..counts import Spectrum, WordCounts, whole_numbers
from ..errors import UsageError
from .tables.counts import CountTable


def count_table(data: Any) -> CountTable:
    if hasattr(data, "columns"):
        raise UsageError("Pass the DataFrame's column of counts, such as frame['count'].")
    is_collection = isinstance(data, Spectrum) or hasattr(data, "__iter__")
    if not is_collection or isinstance(data, bytes | set):
        raise UsageError(f"Pass a source or counts, not a value of type {type(data).__name__}.")
    warnings, zeros, of_words = [], 0, False
    if hasattr(data, "iloc") and data.index.is_unique and data.index.dtype.kind not in "iuf":
        data = data.to_dict()
    if isinstance(data, Mapping):
        if data and all(isinstance(key, int | np.integer) for key in data):
            warnings.append(
                "The keys are numbers, and were taken as the names of items. If they are "
                "counts, pass Spectrum(keys, values)."
            )
        of_words, given = all(isinstance(key, str) for key in data), len(data)
        data = WordCounts(data)
        zeros = given - len(data)
    elif not isinstance(data, Spectrum):
        numbers = whole_numbers(data)
        data, zeros = Spectrum.from_counts(numbers), int(np.sum(numbers == 0))
    if zeros:
        warnings.append(f"Left out {zeros:,} with a count of zero; the model starts at 1.")
    return CountTable("counts", data, of_words, "counts given in memory", {}, tuple(warnings))
