"""Texts compared fairly: at one length, because ρ falls as a text grows."""

import zlib
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np

from . import limits, prose
from .cautions import data_warnings
from .counts import Spectrum
from .display import Displayed, decimals_for, number, span
from .errors import UsageError, WordfreqError
from .records import FORMAT, plain, versions
from .settings import DEFAULT_SEED, Prior, Settings, Stream, generator, require_whole
from .sources.corpus import Corpus
from .sources.options import ReadOptions
from .sources.read import read
from .stats.models.yule_simon.exact import exact_posterior
from .stats.text.subsample import AtLength, at_length
from .system.progress import progress
from .table import Table

if TYPE_CHECKING:
    import pandas as pd

MOST_TEXTS = 50
SUBSAMPLES, FEWEST_SUBSAMPLES = 200, 20
CURVE_POINTS, CURVE_SUBSAMPLES = 9, 8


@dataclass(frozen=True)
class Text:
    """One text at the common length. ``whole`` gives its own length and its ρ there."""

    name: str
    mean: float
    interval: tuple[float, float]
    mle: float | None
    types: float
    subsamples: int
    whole: dict[str, Any]
    source: dict[str, Any]
    curve: tuple[AtLength, ...] = field(repr=False)


@dataclass(frozen=True)
class Difference:
    """ρ of ``a`` less ρ of ``b``."""

    a: str
    b: str
    mean: float
    interval: tuple[float, float]

    @property
    def clear(self) -> bool:
        return self.interval[0] > 0 or self.interval[1] < 0


@dataclass(frozen=True, repr=False, eq=False)
class Comparison(Displayed):
    """The result of `compare`. Its attributes are named as the keys of its JSON are."""

    tokens: int
    texts: tuple[Text, ...]
    differences: tuple[Difference, ...]
    warnings: tuple[str, ...]
    _settings: Settings

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints."""
        found = {"tokens": self.tokens, "texts": self.texts, "differences": self.differences}
        used = {name: getattr(self._settings, name) for name in ("prior", "min_count", "seed")}
        made = {"settings": used, "versions": versions(), "warnings": self.warnings}
        return plain({"format": FORMAT} | found | made)

    def to_frame(self) -> "pd.DataFrame":
        """Each text at the common length, a row each."""
        import pandas as pd

        rows = [
            (t.name, t.mean, *t.interval, t.mle, t.types, t.whole["tokens"], t.whole["mean"])
            for t in self.texts
        ]
        columns = ["name", "mean", "lower", "upper", "mle", "types", "whole_tokens", "whole_mean"]
        return pd.DataFrame(rows, columns=columns).set_index("name")

    @property
    def _places(self) -> int:
        return decimals_for(min(text.interval[1] - text.interval[0] for text in self.texts) / 4)

    def _finding(self) -> str:
        ranked = sorted(self.texts, key=lambda text: text.mean)
        low, high = (f"{t.name} ({number(t.mean, self._places)})" for t in (ranked[0], ranked[-1]))
        at, clear = f"At {self.tokens:,} tokens each", sum(d.clear for d in self.differences)
        if not clear:
            return f"{at}, there is no clear difference in ρ, which runs from {low} to {high}."
        if len(ranked) == 2:
            return f"{at}, ρ is clearly higher in {high} than in {low}."
        return (
            f"{at}, ρ is highest in {high} and lowest in {low}. "
            f"Of the {len(self.differences)} pairs, {clear} differ clearly."
        )

    def _length_note(self) -> str | None:
        return prose.differing_lengths([text.whole["tokens"] for text in self.texts])

    def _text_table(self) -> Table:
        places = self._places
        header = ["Text", "ρ at equal length", "95% interval", "Types", "Whole: tokens", "Whole: ρ"]
        rows = [
            [
                t.name,
                number(t.mean, places),
                span(t.interval, places),
                number(t.types, 0),
                number(t.whole["tokens"], 0),
                number(t.whole["mean"], max(places, 3)),
            ]
            for t in self.texts
        ]
        return Table(header, rows)

    def _difference_table(self) -> Table:
        rows = [
            [
                d.a,
                d.b,
                number(d.mean, self._places),
                span(d.interval, self._places),
                "yes" if d.clear else "no",
            ]
            for d in self.differences
        ]
        return Table(["A", "B", "A − B", "95% interval", "Clear?"], rows, text_columns=2)

    def _parts(self) -> list[str | Table]:
        readings = "\n".join(f"{t.name} was read as {t.source['read_as']}." for t in self.texts)
        notes = [note] if (note := self._length_note()) else []
        return [readings, self._finding(), self._text_table(), *notes, self._difference_table()]


def compare(
    texts: Sequence[Any] | Mapping[str, Any],
    *,
    tokens: int | None = None,
    prior_shape: float = Prior.shape,
    prior_rate: float = Prior.rate,
    min_count: int = 1,
    seed: int = DEFAULT_SEED,
    **reading: Any,
) -> Comparison:
    """Bring texts to ``tokens`` (by default the shortest's length) and compare their ρ.

    ``texts`` is a list of anything that `analyze` takes, or a mapping from names to such.
    """
    settings = Settings(Prior(prior_shape, prior_rate), min_count=min_count, seed=seed)
    return compare_sources(texts, tokens, ReadOptions.from_keywords(reading), settings)


def compare_sources(
    sources: Sequence[Any] | Mapping[str, Any],
    tokens: int | None,
    options: ReadOptions,
    settings: Settings,
) -> Comparison:
    if isinstance(sources, str | PathLike) or not 2 <= len(sources) <= MOST_TEXTS:
        raise UsageError(
            f"A comparison takes a list of 2 to {MOST_TEXTS} texts. For more, use batch."
        )
    if tokens is not None:
        require_whole("--tokens", tokens, 1)
    corpora = _named_corpora(sources, options)
    shortest = min(corpora, key=lambda corpus: corpus.spectrum.tokens)
    tokens = tokens or shortest.spectrum.tokens
    if tokens > shortest.spectrum.tokens:
        raise WordfreqError(
            f"{shortest.name} has only {shortest.spectrum.tokens:,} tokens, fewer than "
            f"{tokens:,}. Lower --tokens or leave it out."
        )

    texts, draws = [], []
    with progress("Subsampling", len(corpora), " texts") as advance:
        for corpus in corpora:
            common = equal_length(corpus.name, corpus.spectrum, tokens, settings)
            texts.append(_text(corpus, common, settings))
            draws.append(common.draws)
            advance(1)
    shuffle = settings.rng(Stream.SUBSAMPLE).permutation
    differences = []
    for (a, a_draws), (b, b_draws) in combinations(zip(texts, draws, strict=True), 2):
        lower, upper = np.quantile(a_draws - shuffle(b_draws), [0.025, 0.975]).tolist()
        differences.append(Difference(a.name, b.name, a.mean - b.mean, (lower, upper)))
    warnings = [w for corpus in corpora for w in data_warnings(corpus, settings.min_count)]
    if settings.min_count > 1 and any(corpus.spectrum.counts[0] > 1 for corpus in corpora):
        warnings.append(
            "A cut list does not tell the length of its text, so the lengths compared are only "
            "those of the listed words."
        )
    return Comparison(
        tokens, tuple(texts), tuple(differences), tuple(dict.fromkeys(warnings)), settings
    )


def equal_length(name: str, spectrum: Spectrum, tokens: int, settings: Settings) -> AtLength:
    if spectrum.types > limits.LISTED_ITEMS or spectrum.tokens > 10**15:
        raise WordfreqError(
            f"{name} is too large to subsample: the limits are {limits.LISTED_ITEMS:,} items "
            "and 10^15 tokens. Analyse it by itself."
        )
    subsamples = min(max(limits.LISTED_ITEMS // spectrum.types, FEWEST_SUBSAMPLES), SUBSAMPLES)
    found = _at_length(spectrum, tokens, subsamples, settings)
    if found is None:
        raise WordfreqError(
            f"At {tokens:,} tokens no count of {name} reaches {settings.min_count}. Lower "
            "--min-count."
        )
    return found


def _at_length(
    spectrum: Spectrum, tokens: int, subsamples: int, settings: Settings
) -> AtLength | None:
    # Seeded by its own counts, a text gets one value whatever it is compared with.
    own = zlib.crc32(spectrum.counts.tobytes() + spectrum.sizes.tobytes())
    rng = generator(settings.seed, Stream.SUBSAMPLE, own, tokens)
    return at_length(spectrum, tokens, subsamples, settings.prior, settings.min_count, rng)


def _text(corpus: Corpus, common: AtLength, settings: Settings) -> Text:
    spectrum, least = corpus.spectrum, settings.min_count
    posterior = exact_posterior(spectrum.at_least(least), settings.prior, least)
    whole = {
        "tokens": spectrum.tokens,
        "types": spectrum.types,
        "mean": posterior.mean,
        "interval": posterior.interval,
    }
    lengths = np.geomspace(max(common.tokens / 10, 1), spectrum.tokens, CURVE_POINTS).round()
    points = (_at_length(spectrum, int(n), CURVE_SUBSAMPLES, settings) for n in np.unique(lengths))
    curve = tuple(filter(None, points))
    return Text(
        corpus.name, common.mean, common.interval, common.mle, common.types, common.subsamples,
        whole, plain(corpus.provenance()), curve,
    )  # fmt: skip


def _named_corpora(
    sources: Sequence[Any] | Mapping[str, Any], options: ReadOptions
) -> list[Corpus]:
    if isinstance(sources, Mapping):
        return [replace(read(s, options), name=str(n), title=str(n)) for n, s in sources.items()]
    corpora = [read(source, options) for source in sources]
    times = Counter(corpus.name for corpus in corpora)
    return [
        replace(corpus, name=f"{corpus.name} ({place})") if times[corpus.name] > 1 else corpus
        for place, corpus in enumerate(corpora, 1)
    ]
