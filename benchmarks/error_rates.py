"""How often `compare` is right, by genre and measure, in trials whose answer is known."""

import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from harness import missed, report, shared_folder
from scipy import stats

import wordfreq_bayes as wb
from wordfreq_bayes.corpus import Order, Passage
from wordfreq_bayes.settings import Settings
from wordfreq_bayes.sources.options import ReadOptions
from wordfreq_bayes.sources.read import read_documents
from wordfreq_bayes.sources.resolve import resolve
from wordfreq_bayes.stats.checks.stability import along, usual_stretch
from wordfreq_bayes.stats.text import authors, groups, windows

MEASURES = ("rho", "types", "mtld")
TRIALS = 200
SHORT = 100  # tokens
LONG = 1000
SOURCES = 500  # texts, drawn with replacement, from which the passages are cut
BY_ONE_AUTHOR = 4  # passages
SHORT_IN_LONG = 5
DEALT_TOKENS = 25
# A test that knew the spreads would find a gap of this many standard errors in 80% of trials.
DETECTABLE = stats.norm.ppf(0.975) + stats.norm.ppf(0.8)
# 5%, and three standard errors of the simulation.
MOST_FALSE = round(5 + 3 * np.sqrt(5 * 95 / TRIALS), 1)

rng = np.random.default_rng(1)


@dataclass(frozen=True)
class Genre:
    name: str
    words: np.ndarray
    texts: list[np.ndarray]  # each token as its word's number
    authors: np.ndarray
    tokens: int  # the common length for whole texts

    def figures(self, passages: list[np.ndarray], tokens: int) -> np.ndarray:
        """What `compare` makes of them: a row for each passage, and a column for each measure."""
        frame = pd.DataFrame({"text": [" ".join(self.words[passage]) for passage in passages]})
        result = wb.compare(frame, text_column="text", tokens=tokens, jobs=1)
        assert not result.left_out
        return np.array([[text.measures[name] for name in MEASURES] for text in result.texts])

    def at_least(self, tokens: int) -> list[np.ndarray]:
        return [text for text in self.texts if len(text) >= tokens]

    def show(self, case: str, happened: object, **bounds: float) -> None:
        """``happened`` has a row for each trial. The target is for the measures' average."""
        rates = 100 * np.mean(happened, axis=0)
        each = ", ".join(f"{name} {rate:.1f}" for name, rate in zip(MEASURES, rates, strict=True))
        report(f"{self.name}, {case}, %", rates.mean(), f"{each}; {len(happened)} trials", **bounds)


def genres(shared: Path) -> Iterator[Genre]:
    novels = pd.read_csv(shared / "eltec/eng-metadata.tsv", sep="\t", index_col="filename")
    novelists = novels["author-name"]
    # Where a corpus names no author, the article or the blog is what its texts share.
    for name, path, tokens, author_of in (
        ("novels", "eltec/eng", 10_000, lambda text: novelists[Path(text.name).name.split(".")[0]]),
        ("addresses", "genres/addresses.jsonl.xz", 1000, lambda text: text.metadata["president"]),
        ("graded news", "genres/graded-news.csv.xz", 100, lambda text: text.metadata["article"]),
        (
            "weblogs",
            "annotated/ewt-weblogs.conllu",
            50,
            lambda text: text.metadata["id"].split("_")[1],
        ),
    ):
        corpus = read_documents(resolve(shared / path), ReadOptions())
        kept = [text for text in corpus.documents if text.stop - text.start >= tokens]
        _, numbers = np.unique([author_of(text) for text in kept], return_inverse=True)
        words = np.array(corpus.order.words, dtype=object)
        yield Genre(name, words, [corpus.tokens_of(text) for text in kept], numbers, tokens)


def piece(text: np.ndarray, size: int) -> np.ndarray:
    start = rng.integers(len(text) - size + 1)
    return text[start : start + size]


def leaves_out_zero(intervals: object) -> np.ndarray:
    lower, upper = np.moveaxis(intervals, -1, 0)
    return (lower > 0) | (upper < 0)


def group_intervals(
    figures: np.ndarray, labels: np.ndarray, clusters: np.ndarray | None = None
) -> np.ndarray:
    """For each measure, the 95% interval of the difference between two groups."""
    design = np.eye(2)[labels]
    draws = [groups.posterior(y, design, clusters, labels, rng).beta @ [-1, 1] for y in figures.T]
    return np.quantile(draws, [0.025, 0.975], axis=1).T


def passages_of(genre: Genre) -> dict[str, np.ndarray]:
    """Figures at 100 tokens, as (sources, passages, measures). The short are cut from the long."""
    texts = genre.at_least(2 * SHORT)
    sources = [texts[place] for place in rng.integers(len(texts), size=SOURCES)]
    long = [
        piece(text, min(LONG, len(text) * 3 // 4)) for text in sources for _ in range(BY_ONE_AUTHOR)
    ]
    short = [piece(passage, SHORT) for passage in long for _ in range(SHORT_IN_LONG)]
    shape = (SOURCES, -1, len(MEASURES))
    return {
        "short": genre.figures(short, SHORT).reshape(shape),
        "long": genre.figures(long, SHORT).reshape(shape),
    }


def drawn(passages: np.ndarray, sources: int, from_each: int) -> np.ndarray:
    chosen = rng.permuted(np.tile(np.arange(passages.shape[1]), (sources, 1)), axis=1)
    rows = rng.integers(len(passages), size=(sources, 1))
    return passages[rows, chosen[:, :from_each]].reshape(sources * from_each, -1)


def two_groups(genre: Genre, passages: dict, *sides: tuple[int, str], from_each: int = 1) -> None:
    """Both groups are drawn at random from the same texts, so they do not differ."""
    intervals = []
    welch = []
    gaps = []
    for _ in range(TRIALS):
        a, b = (drawn(passages[kind], size // from_each, from_each) for size, kind in sides)
        labels = np.repeat([0, 1], [len(a), len(b)])
        clusters = np.arange(len(labels)) // from_each if from_each > 1 else None
        intervals.append(group_intervals(np.vstack([a, b]), labels, clusters))
        by_source = [side.reshape(-1, from_each, len(MEASURES)).mean(axis=1) for side in (b, a)]
        welch.append(
            np.transpose(stats.ttest_ind(*by_source, equal_var=False).confidence_interval())
        )
        gaps.append(b.mean(axis=0) - a.mean(axis=0))

    case = " against ".join(f"{size} {kind}" for size, kind in sides)
    if from_each > 1:
        case += f", {from_each} by each author"
    genre.show(f"{case}: false, by Welch's test", leaves_out_zero(welch))
    genre.show(f"{case}: false", leaves_out_zero(intervals), most=MOST_FALSE)
    # An interval moves with its group's figures, so the same trials give the power.
    shifts = DETECTABLE * np.std(gaps, axis=0)[:, None] * np.resize([1, -1], (TRIALS, 1, 1))
    found_by_welch = leaves_out_zero(welch + shifts)
    genre.show(f"{case}: power, by Welch's test", found_by_welch)
    least = round(100 * found_by_welch.mean() - 5)
    genre.show(f"{case}: power", leaves_out_zero(intervals + shifts), least=least)


def repeated_authors(genre: Genre) -> None:
    """The whole texts, with their authors dealt at random into two groups."""
    figures = genre.figures(genre.texts, genre.tokens)
    clear = defaultdict(list)
    is_found = []
    false_alarms = []
    for _ in range(TRIALS):
        labels = rng.permutation(genre.authors.max() + 1)[genre.authors] % 2
        design = np.eye(2)[labels]
        ignored = leaves_out_zero(group_intervals(figures, labels))
        named = leaves_out_zero(group_intervals(figures, labels, genre.authors))
        is_found.append(bool(authors.likely_column(figures, design, {"pen": genre.authors})))
        shuffled = {"pen": rng.permutation(genre.authors)}
        false_alarms.append(bool(authors.likely_column(figures, design, shuffled)))
        clear["ignored"].append(ignored)
        clear["named"].append(named)
        clear["used if found"].append(named if is_found[-1] else ignored)

    genre.show("authors ignored: false", clear.pop("ignored"))
    for case, happened in clear.items():
        genre.show(f"authors {case}: false", happened, most=MOST_FALSE)
    detail = f"{len(figures)} texts by {genre.authors.max() + 1}; {TRIALS} trials"
    report(f"{genre.name}, the authors' column is found, %", 100 * np.mean(is_found), detail)
    alarms = 100 * np.mean(false_alarms)
    report(f"{genre.name}, a shuffled column is found, %", alarms, detail, most=MOST_FALSE)


def as_order(text: np.ndarray) -> Order:
    words, tokens = np.unique(text, return_inverse=True)
    return Order.of(Passage(list(map(str, words)), tokens))


def estimates(text: np.ndarray, tokens: int) -> list[windows.AtLength]:
    order = as_order(text)
    return [windows.at_length(order, tokens, Settings(), measure) for measure in MEASURES]


def are_clear(first: list[windows.AtLength], second: list[windows.AtLength]) -> np.ndarray:
    pairs = zip(first, second, strict=True)
    return leaves_out_zero([windows.welch_interval(a, b, windows.FREEDOM) for a, b in pairs])


def dealt(text: np.ndarray) -> list[np.ndarray]:
    """Two texts that differ by chance alone: its short stretches, shuffled and halved."""
    stretches = text[: len(text) - len(text) % DEALT_TOKENS].reshape(-1, DEALT_TOKENS)
    return np.array_split(rng.permutation(stretches).ravel(), 2)


def texts_and_pairs(genre: Genre) -> None:
    tokens = genre.tokens
    texts = genre.at_least(4 * tokens)
    wholes = [estimates(text, tokens) for text in texts]
    happened = defaultdict(list)
    for place in np.resize(rng.permutation(len(texts)), TRIALS):
        text = texts[place]
        whole = wholes[place]
        quarter = estimates(piece(text, len(text) // 4), tokens)
        misses = [np.subtract(q.interval, w.mean) for q, w in zip(quarter, whole, strict=True)]
        happened["covered"].append(~leaves_out_zero(misses))
        happened["quarter"].append(are_clear(quarter, whole))
        halves = dealt(piece(text, 4 * tokens))
        happened["dealt"].append(are_clear(*(estimates(half, tokens) for half in halves)))
        other = (place + rng.integers(1, len(texts))) % len(texts)
        happened["others"].append(are_clear(whole, wholes[other]))

    print(f"{genre.name}: {len(texts)} texts of {4 * tokens:,} tokens or more")
    genre.show("a quarter's interval covers the whole text's figure", happened["covered"], least=85)
    genre.show("a text and a quarter of it: clear", happened["quarter"], most=MOST_FALSE)
    genre.show("two texts dealt from one: false", happened["dealt"], most=MOST_FALSE)
    genre.show("two different texts: clear", happened["others"])


def stability(novels: Genre) -> None:
    shuffled = [rng.permutation(text) for text in novels.texts for _ in range(3)]
    for case, texts, bounds in (
        ("shuffled", shuffled, {"most": MOST_FALSE}),
        ("as written", novels.texts, {"least": 50}),
    ):
        varies = [along(as_order(text), usual_stretch(len(text)), 1, rng).varies for text in texts]
        report(
            f"novels said to vary, {case}, %", 100 * np.mean(varies), f"of {len(texts)}", **bounds
        )


def main() -> None:
    for genre in genres(shared_folder(__doc__)):
        passages = passages_of(genre)
        two_groups(genre, passages, (30, "short"), (30, "short"))
        two_groups(genre, passages, (15, "short"), (100, "short"))
        two_groups(genre, passages, (50, "short"), (50, "long"))
        two_groups(genre, passages, (15, "short"), (100, "long"))
        two_groups(genre, passages, (100, "short"), (15, "long"))
        two_groups(genre, passages, (60, "short"), (60, "long"), from_each=BY_ONE_AUTHOR)
        repeated_authors(genre)
        texts_and_pairs(genre)
        if genre.name == "novels":
            stability(genre)
    sys.exit(bool(missed))


if __name__ == "__main__":
    main()
