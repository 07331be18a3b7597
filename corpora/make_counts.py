"""Make the files of counts/ again, from the five novels' texts. Give the folder of the texts."""

import lzma
import math
import sys
from pathlib import Path

import numpy as np

from wordfreq_bayes.report.exports import counts_csv
from wordfreq_bayes.sources.options import TOKENIZERS, ReadOptions
from wordfreq_bayes.sources.read import read
from wordfreq_bayes.sources.remote.novels import STRETCH, Edition, editions

FOLDER = Path(__file__).parent / "counts"
# The settings that suit 16-bit integers.
PACKING = [{"id": lzma.FILTER_LZMA2, "preset": 9, "lc": 3, "lp": 1, "pb": 1}]


def made(edition: Edition, tokenizer: str, corpora: str | Path) -> tuple[bytes, bytes]:
    """The word counts, and the counts by stretch before they are compressed."""
    options = ReadOptions(tokenizer=tokenizer, corpora=corpora)
    corpus = read([edition], options, math.inf)
    if corpus.origin != "text" or not corpus.counts or not corpus.order:
        sys.exit(f"The text of {edition.title} could not be had.")
    row_of = {word: row for row, word in enumerate(corpus.counts)}
    row_of_number = np.array([row_of[word] for word in corpus.order.words], "<u2")
    rows = row_of_number[corpus.order.between(0, corpus.order.tokens)]
    for start in range(0, len(rows), STRETCH):
        rows[start : start + STRETCH].sort()
    steps = np.diff(rows, prepend=np.uint16(0)).astype("<u2")
    return counts_csv(corpus.counts).encode(), steps.tobytes()


if __name__ == "__main__":
    for edition in editions().values():
        for tokenizer in TOKENIZERS:
            counts, steps = made(edition, tokenizer, sys.argv[1])
            name = f"{edition.name}.{tokenizer}"
            (FOLDER / f"{name}.csv").write_bytes(counts)
            (FOLDER / f"{name}.stretches.xz").write_bytes(lzma.compress(steps, filters=PACKING))
