"""Texts compared fairly: at one length, because ρ falls as a text grows."""

import zlib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence, Sized
from dataclasses import replace
from itertools import combinations
from typing import Any, Unpack

import numpy as np

from .. import limits
from ..counts import Spectrum
from ..errors import UsageError, WordfreqError
from ..report.comparison import describe
from ..report.section import Report
from ..results.comparison import ComparisonRecord, ComparisonSettings, Difference, Text
from ..results.records import plain
from ..settings import DEFAULT_SEED, Prior, Settings, Stream, generator, require_whole
from ..sources.corpus import Corpus
from ..sources.options import ReadOptions
from ..sources.read import read
from ..sources.resolve import resolve
from ..stats.models.yule_simon.exact import Posterior
from ..stats.text.subsample import AtLength, at_length
from ..system.progress import progress
from .fitting import fit_corpus
from .presenting import Presented
from .reading import Reading, reads

SUBSAMPLES, FEWEST_SUBSAMPLES = 200, 20
CURVE_POINTS, CURVE_SUBSAMPLES = 9, 8


class Comparison(Presented, ComparisonRecord):
    """The result of `compare`. Its attributes bear the names that its JSON gives them.

    Attributes
    ----------
    tokens
        The common length.
    texts
        Each text's ``name``, and the ``mean`` and 95% ``interval`` of its ρ at that length.
        ``whole`` has its own length and its ρ there.
    differences
        For each pair ``a`` and ``b``: the ``mean`` and ``interval`` of a − b, and whether the
        difference is ``clear``.
    settings, warnings
        How the texts were fitted, and what is doubtful.

    Examples
    --------
    >>> wb.compare(["ulysses", "moby-dick"], tokens=50_000).to_frame().index.tolist()
    ['ulysses', 'moby-dick']
    """

    def _describe(self) -> Report:
        return describe(self)


@reads
def compare(
    texts: Sequence[Any] | Mapping[str, Any],
    *,
    tokens: int | None = None,
    prior_shape: float = Prior.shape,
    prior_rate: float = Prior.rate,
    min_count: int = 1,
    seed: int = DEFAULT_SEED,
    **reading: Unpack[Reading],
) -> Comparison:
    """Bring texts to one length and compare their ρ.

    Parameters
    ----------
    texts
        A list of 2 to 50 of anything that `analyze` takes as ``data``, or a mapping from names to
        such. For a string of text, pass ``count(text=...)``.
    tokens
        The common length; by default that of the shortest.
    prior_shape, prior_rate, min_count, seed
        As for `analyze`.
    **reading

    Returns
    -------
    Comparison

    Examples
    --------
    >>> result = wb.compare({"Joyce": "ulysses", "Melville": "moby-dick"}, tokens=100_000)
    >>> [(pair.a, pair.b, pair.mean > 0, pair.clear) for pair in result.differences]
    [('Joyce', 'Melville', True, True)]
    """
    settings = Settings(Prior(prior_shape, prior_rate), min_count=min_count, seed=seed)
    return compare_sources(texts, tokens, ReadOptions.from_keywords(reading), settings)


def compare_sources(
    sources: Sequence[Any] | Mapping[str, Any],
    tokens: int | None,
    options: ReadOptions,
    settings: Settings,
) -> Comparison:
    sources = list(sources) if isinstance(sources, Iterator) else sources
    is_list = isinstance(sources, Sized) and not isinstance(sources, str)
    if not is_list or not 2 <= len(sources) <= limits.COMPARED_TEXTS:
        raise UsageError(
            f"A comparison takes a list of 2 to {limits.COMPARED_TEXTS} texts. For more, use batch."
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

    texts, draws, warnings = [], [], []
    with progress("Subsampling", len(corpora), " texts") as advance:
        for corpus in corpora:
            common = equal_length(corpus.name, corpus.spectrum, tokens, settings)
            whole, doubts = fit_corpus(corpus, settings)
            texts.append(_text(corpus, whole.exact, common, settings))
            warnings += doubts
            draws.append(common.draws)
            advance(1)
    shuffle = generator(settings.seed, Stream.SUBSAMPLE).permutation
    differences = []
    for (a, a_draws), (b, b_draws) in combinations(zip(texts, draws, strict=True), 2):
        lower, upper = np.quantile(a_draws - shuffle(b_draws), [0.025, 0.975]).tolist()
        differences.append(Difference(a.name, b.name, a.mean - b.mean, (lower, upper)))
    if settings.min_count > 1 and any(corpus.spectrum.counts[0] > 1 for corpus in corpora):
        warnings.append(
            "A cut list does not tell the length of its text, so the lengths compared are only "
            "those of the listed words."
        )
    used = ComparisonSettings(settings.prior, settings.min_count, settings.seed)
    return Comparison(
        tokens, tuple(texts), tuple(differences), used, tuple(dict.fromkeys(warnings))
    )


def equal_length(name: str, spectrum: Spectrum, tokens: int, settings: Settings) -> AtLength:
    if spectrum.types > limits.LISTED_ITEMS or spectrum.tokens > 10**15:
        raise WordfreqError(
            f"{name} is too large to subsample: the limits are {limits.LISTED_ITEMS:,} items "
            "and 10^15 tokens. Analyse it by itself."
        )
    subsamples = min(max(limits.LISTED_ITEMS // spectrum.types, FEWEST_SUBSAMPLES), SUBSAMPLES)
    common = _at_length(spectrum, tokens, subsamples, settings)
    if common is None:
        raise WordfreqError(
            f"At {tokens:,} tokens no count of {name} reaches {settings.min_count}. Lower "
            "--min-count."
        )
    return common


def _at_length(
    spectrum: Spectrum, tokens: int, subsamples: int, settings: Settings
) -> AtLength | None:
    # Seeded by its own counts, a text gets one value whatever it is compared with.
    own = zlib.crc32(spectrum.counts.tobytes() + spectrum.sizes.tobytes())
    rng = generator(settings.seed, Stream.SUBSAMPLE, own, tokens)
    return at_length(spectrum, tokens, subsamples, settings, rng)


def _text(corpus: Corpus, posterior: Posterior, common: AtLength, settings: Settings) -> Text:
    spectrum = corpus.spectrum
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
        return [
            replace(read(resolve(s), options), name=str(n), title=str(n))
            for n, s in sources.items()
        ]
    corpora = [read(resolve(source), options) for source in sources]
    times = Counter(corpus.name for corpus in corpora)
    return [
        replace(corpus, name=f"{corpus.name} ({place})") if times[corpus.name] > 1 else corpus
        for place, corpus in enumerate(corpora, 1)
    ]
