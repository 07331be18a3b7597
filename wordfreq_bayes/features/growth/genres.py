"""Real texts and collections of several genres, on which forecasts are tried."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import permutations
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...corpus import Corpus
from ...sources.options import ReadOptions
from ...sources.read import read_documents
from ...sources.resolve import resolve

GENRES = {
    "English novels": "eltec/eng",
    "French novels": "eltec/fra",
    "Hungarian novels": "eltec/hun",
    "addresses": "genres/addresses.jsonl.xz",
    "graded news": "genres/graded-news.csv.xz",
    "weblogs": "annotated/ewt-weblogs.conllu",
}
COLLECTIONS = 50  # of each genre in each order
FEWEST_TEXTS = 10
MOST_TOKENS = 2_000_000  # of a collection, about
CHAPTER_TOKENS = 3000
FEWEST_CHAPTERS = 20

Text = NDArray[np.uint32]


class Joined:
    """Texts end to end, as running text with a vocabulary of its own."""

    def __init__(self, texts: Sequence[Text]) -> None:
        self._numbers, words = pd.factorize(np.concatenate(texts))
        self._types = len(words)
        self.tokens = len(self._numbers)

    def between(self, start: int, stop: int) -> Text:
        return self._numbers[start:stop].astype(np.uint32)

    def counts(self, start: int, stop: int) -> NDArray[np.int64]:
        return np.bincount(self._numbers[start:stop], minlength=self._types)


class Case(NamedTuple):
    """Texts of which an opening is to forecast the whole."""

    genre: str
    arrangement: str  # "single", "chapters", "in order", "reversed" or "shuffled"
    texts: Sequence[Text]

    def documents_in(self, tokens: int) -> int:
        """How many of the texts an opening of that length reaches into."""
        ends = np.cumsum([len(text) for text in self.texts])
        return int(np.searchsorted(ends, tokens)) + 1


def read_genres(shared: Path) -> dict[str, Corpus]:
    return {
        genre: read_documents(resolve([shared / place]), ReadOptions())
        for genre, place in GENRES.items()
    }


def cases_of(genre: str, corpus: Corpus, rng: np.random.Generator) -> Iterator[Case]:
    """Each text alone, each novel cut into chapters, and collections of all sizes."""
    # One article at two levels is nearly one text twice, so a collection keeps to one level.
    levels = defaultdict(list)
    for document in corpus.documents:
        text = corpus.tokens_of(document)
        levels[document.metadata.get("level")].append(text)
        yield Case(genre, "single", [text])
        if genre.endswith("novels"):
            chapters = max(len(text) // CHAPTER_TOKENS, FEWEST_CHAPTERS)
            yield Case(genre, "chapters", np.array_split(text, chapters))

    for texts in levels.values():
        most = min(len(texts), MOST_TOKENS * len(texts) // sum(map(len, texts)))
        for size in np.geomspace(min(FEWEST_TEXTS, most), most, COLLECTIONS // len(levels)):
            count = round(size)
            start = rng.integers(len(texts) - count + 1)
            run = texts[start : start + count]
            drawn = [texts[place] for place in rng.permutation(len(texts))[:count]]
            yield Case(genre, "in order", run)
            yield Case(genre, "reversed", run[::-1])
            yield Case(genre, "shuffled", drawn)


def sequels(novels: Corpus, metadata: Path) -> Iterator[Case]:
    """Of each author with three novels: each novel after the other two, and after each one."""
    rows = pd.read_csv(metadata, sep="\t").dropna(subset="author-name")
    texts = {Path(novel.name).stem: novels.tokens_of(novel) for novel in novels.documents}
    for _, names in rows.groupby("author-name")["filename"]:
        if len(names) != 3:
            continue
        for *earlier, last in [*permutations(names, 3), *permutations(names, 2)]:
            if earlier == sorted(earlier):
                works = [texts[name] for name in (*earlier, last)]
                yield Case("English novels", "in order", works)
