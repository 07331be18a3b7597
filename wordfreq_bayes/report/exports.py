"""Data in the formats that other tools read. Counts read back here to the same result."""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from ..counts import Floats, Spectrum, WordCounts, by_count
from .table import to_csv

if TYPE_CHECKING:
    import pandas as pd

_NEEDS_CARE = re.compile(r"""[,"\r\n]|\x00['=+\-@]""")


def frame_csv(frame: "pd.DataFrame") -> str:
    return to_csv([frame.columns, *frame.astype(object).where(frame.notna(), None).to_numpy()])


def draws_csv(draws: Mapping[str, Floats]) -> str:
    chain, draw = np.indices(next(iter(draws.values())).shape).reshape(2, -1) + 1
    columns = [chain.tolist(), draw.tolist(), *(d.ravel().tolist() for d in draws.values())]
    line = "%d,%d" + ",%.10g" * len(draws) + "\n"
    body = "".join(line % row for row in zip(*columns, strict=True))
    return to_csv([["chain", "draw", *draws]]) + body


def counts_csv(counts: WordCounts) -> str:
    """Long lists are the slow part of a report, so plain words are spared the csv module."""
    parts = ["word,count\n"]
    for count, words in by_count(counts):
        for some in (words[at : at + 1000] for at in range(0, len(words), 1000)):
            if _NEEDS_CARE.search("\0".join(["", *some])):
                parts.append(to_csv((word, count) for word in some))
            else:
                parts.append(f",{count}\n".join([*some, ""]))
    return "".join(parts)


def type_frequency_list(counts: WordCounts) -> str:
    """zipfR's .tfl, which has no quoting: a tab or line break in a word becomes a space."""
    words = ((re.sub(r"[\t\r\n]", " ", word), count) for word, count in counts.items())
    return "k\tf\ttype\n" + "".join(f"{k}\t{f}\t{word}\n" for k, (word, f) in enumerate(words, 1))


def spectrum_file(spectrum: Spectrum) -> str:
    """zipfR's .spc."""
    classes = zip(spectrum.counts, spectrum.sizes, strict=True)
    return "m\tVm\n" + "".join(f"{count:.0f}\t{size:.0f}\n" for count, size in classes)
