"""Data in the formats that other tools read. Counts read back here to the same result."""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from ..counts import Floats, Spectrum, WordCounts, by_count
from .table import to_csv

if TYPE_CHECKING:
    import pandas as pd

# In words that each follow a NUL: what the csv module would quote, or a spreadsheet would run.
_NEEDS_CARE = re.compile(r"""[,"\r\n]|\x00['=+\-@]""")
_WORDS_AT_A_TIME = 1000


def frame_csv(frame: "pd.DataFrame") -> str:
    """A missing value becomes an empty cell."""
    rows = frame.astype(object).where(frame.notna(), None).to_numpy()
    return to_csv([frame.columns, *rows])


def draws_csv(draws: Mapping[str, Floats]) -> str:
    """A column for each parameter, whose draws have the shape (chains, draws)."""
    shape = next(iter(draws.values())).shape
    chain_and_draw = np.indices(shape).reshape(2, -1) + 1
    columns = [*chain_and_draw.tolist(), *(values.ravel().tolist() for values in draws.values())]
    line = "%d,%d" + ",%.10g" * len(draws) + "\n"
    body = "".join(line % row for row in zip(*columns, strict=True))
    return to_csv([["chain", "draw", *draws]]) + body


def counts_csv(counts: WordCounts) -> str:
    parts = ["word,count\n"]
    for count, words in by_count(counts):
        for start in range(0, len(words), _WORDS_AT_A_TIME):
            parts.append(_lines_of_one_count(words[start : start + _WORDS_AT_A_TIME], count))
    return "".join(parts)


def _lines_of_one_count(words: list[str], count: int) -> str:
    """Long lists are the slow part of a report, so plain words are spared the csv module."""
    if _NEEDS_CARE.search("\0" + "\0".join(words)):
        return to_csv((word, count) for word in words)
    ending = f",{count}\n"
    return ending.join(words) + ending


def type_frequency_list(counts: WordCounts) -> str:
    """zipfR's .tfl, which has no quoting: a tab or line break in a word becomes a space."""
    lines = ["k\tf\ttype\n"]
    for rank, (word, count) in enumerate(counts.items(), 1):
        in_one_cell = re.sub(r"[\t\r\n]", " ", word)
        lines.append(f"{rank}\t{count}\t{in_one_cell}\n")
    return "".join(lines)


def spectrum_file(spectrum: Spectrum) -> str:
    """zipfR's .spc."""
    classes = zip(spectrum.counts, spectrum.sizes, strict=True)
    return "m\tVm\n" + "".join(f"{count:.0f}\t{size:.0f}\n" for count, size in classes)
