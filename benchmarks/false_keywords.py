"""How often `keywords` finds any word where there is none to find, and how many G² finds."""

import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
from harness import missed, report, shared_folder
from scipy.sparse import csr_array

from wordfreq_bayes.features.common.words.evidence import Evidence
from wordfreq_bayes.features.common.words.reading import read_texts, sources_of
from wordfreq_bayes.sources.options import ReadOptions
from wordfreq_bayes.stats.text import rates
from wordfreq_bayes.stats.text.rates import Units

TRIALS = 200
MIN_COUNT = 10
# 5%, and three standard errors of the simulation.
MOST_FALSE = round(5 + 3 * np.sqrt(5 * 95 / TRIALS), 1)

rng = np.random.default_rng(2)


@dataclass(frozen=True)
class Genre:
    name: str
    authors: Units
    tokens: list[np.ndarray]  # of each author, as the numbers of their words
    short: int  # the length of a short piece

    def dealt(self, *sizes: int) -> list[np.ndarray]:
        """So many authors for each group, at random."""
        return np.split(rng.permutation(len(self.tokens)), np.cumsum(sizes))[:-1]

    def whole(self, *sizes: int) -> list[Units]:
        return [self.authors.rows(places) for places in self.dealt(*sizes)]

    def short_against_whole(self, *sizes: int) -> list[Units]:
        first, second = self.dealt(*sizes)
        return [self.pieces(first), self.authors.rows(second)]

    def both_short(self, *sizes: int) -> list[Units]:
        return [self.pieces(places) for places in self.dealt(*sizes)]

    def pieces(self, places: np.ndarray) -> Units:
        counts = []
        for place in places:
            start = rng.integers(len(self.tokens[place]) - self.short + 1)
            piece = self.tokens[place][start : start + self.short]
            counts.append(np.bincount(piece, minlength=self.authors.counts.shape[1]))
        return Units(csr_array(np.array(counts, float)), np.full(len(places), float(self.short)))


def genres(shared: Path) -> Iterator[Genre]:
    novels = ReadOptions(metadata=shared / "eltec/eng-metadata.tsv")
    # The graded news names no author. Its two versions of an article are what belongs together.
    for name, path, reading, author, short in (
        ("graded news", "genres/graded-news.csv.xz", ReadOptions(), "article", 50),
        ("addresses", "genres/addresses.jsonl.xz", ReadOptions(), "president", 300),
        ("novels", "eltec/eng", novels, "author-name", 1000),
    ):
        texts = read_texts([sources_of(shared / path, reading)], reading)
        places = np.flatnonzero(texts.units.tokens)
        evidence = Evidence.of(texts, lambda units: units, author)
        members = evidence.members(places)
        tokens = [
            np.concatenate([texts.corpus.tokens_of(texts.entries[at]) for at in own])
            for own in (places[members == member] for member in np.unique(members))
        ]
        yield Genre(name, evidence.sample(places).units, tokens, short)


def has_a_clear_word(p_values: np.ndarray, counts: np.ndarray) -> bool:
    weighted = rates.weighted_p_values(p_values, counts)
    return bool(np.any(weighted <= rates.discovery_limit(weighted)))


def two_groups(genre: Genre, case: str, dealt: Callable[[], list[Units]]) -> None:
    ours = []
    by_g2 = []
    for _ in range(TRIALS):
        target, other = dealt()
        counts = target.totals + other.totals
        tested = np.flatnonzero(counts >= MIN_COUNT)
        sides = (target.columns(tested), other.columns(tested))
        ours.append(has_a_clear_word(rates.ratios(*sides).p_value, counts[tested]))
        by_g2.append(np.sum(rates.log_likelihood(*sides) > rates.log_likelihood_limit(len(tested))))
    detail = (
        f"G² finds some in {100 * np.mean(np.array(by_g2) > 0):.1f}%, and {np.mean(by_g2):,.1f} "
        f"on average; {TRIALS} trials"
    )
    report(f"{genre.name}, {case}: any keyword, %", 100 * np.mean(ours), detail, most=MOST_FALSE)


def trend(genre: Genre, authors: int) -> None:
    """Each author is given a random year."""
    found = []
    for _ in range(TRIALS):
        (units,) = genre.whole(authors)
        units = units.columns(np.flatnonzero(units.totals >= MIN_COUNT))
        p_values = rates.trends(units, rng.uniform(1800, 2000, authors)).p_value
        found.append(has_a_clear_word(p_values, units.totals))
    what = f"{genre.name}, a trend over {authors}: any keyword, %"
    report(what, 100 * np.mean(found), f"{TRIALS} trials", most=MOST_FALSE)


def coverage(genre: Genre, authors: int) -> None:
    """The rate over all the authors stands for the truth, and some of them estimate it."""
    everyone = genre.authors.columns(np.flatnonzero(genre.authors.totals >= 10 * MIN_COUNT))
    truth = rates.rates(everyone).rate
    covered = []
    by_poisson = []
    for _ in range(TRIALS):
        units = everyone.rows(rng.integers(len(genre.tokens), size=authors))
        found = rates.rates(units)
        covered.append(np.mean((found.low <= truth) & (truth <= found.high)))
        expected = truth * units.tokens.sum()
        by_poisson.append(np.mean(np.abs(units.totals - expected) <= 1.96 * np.sqrt(expected)))
    what = f"{genre.name}, the interval of a rate from {authors} covers it, %"
    detail = f"Poisson's covers {100 * np.mean(by_poisson):.1f}%; {len(truth):,} words"
    report(what, 100 * np.mean(covered), detail)


def main() -> None:
    for genre in genres(shared_folder(__doc__)):
        authors = len(genre.tokens)
        half = authors // 2
        against_the_rest = [(size, authors - size) for size in (half, 8, 4, 2)]
        for sizes in (*against_the_rest, (5, 5), (2, 2)):
            two_groups(genre, "{} against {}".format(*sizes), partial(genre.whole, *sizes))
        for case, dealt in (
            ("pieces against whole texts", genre.short_against_whole),
            ("pieces against pieces", genre.both_short),
        ):
            two_groups(genre, case, partial(dealt, half, half))
        trend(genre, authors)
        trend(genre, 8)
        coverage(genre, 20)
    sys.exit(bool(missed))


if __name__ == "__main__":
    main()
