"""Make eltec.json again. Give the folder that has the novels in eng/, and eng-metadata.tsv."""

import json
import math
import sys
from collections import defaultdict
from itertools import permutations
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from wordfreq_bayes import Spectrum
from wordfreq_bayes.features.common.richness import richness_of
from wordfreq_bayes.features.growth.forecast import Evidence
from wordfreq_bayes.settings import Settings
from wordfreq_bayes.sources.corpus import Corpus
from wordfreq_bayes.sources.options import ReadOptions
from wordfreq_bayes.sources.read import read
from wordfreq_bayes.sources.resolve import resolve
from wordfreq_bayes.stats.text import windows

LENGTHS, PARTS, BENDS = (250, 1000, 3000, 10_000), (2, 4, 10, 30, 100), np.arange(-0.4, 0, 0.01)
CREDIT = (
    "Computed from the English novels of the European Literary Text Collection (ELTeC), "
    "COST Action CA16204. Its texts are in the public domain, and its metadata are CC BY 4.0."
)

Case = tuple[Corpus, int]  # a text, and how many of its tokens are known


def corpus_of(*paths: Path) -> Corpus:
    return read(resolve(list(paths)), ReadOptions(), math.inf)


def by_author(eltec: Path) -> dict[str, list[Path]]:
    """Of the authors with three novels."""
    rows = pd.read_csv(eltec / "eng-metadata.tsv", sep="\t").dropna(subset="author-name")
    novels = defaultdict(list)
    for author, name in rows[["author-name", "filename"]].itertuples(index=False):
        novels[author] += (eltec / "eng").glob(f"{name}.*")
    return {author: sorted(paths) for author, paths in novels.items() if len(paths) == 3}


def next_works(paths: list[Path]) -> list[Case]:
    """Each novel after the other two, and after each one of them."""
    orders = [order for n in (3, 2) for order in permutations(paths, n) if order[0] <= order[-2]]
    return [(corpus_of(*order), corpus_of(*order[:-1]).spectrum.tokens) for order in orders]


def calibrated(cases: list[Case], method: str, bends: Any = BENDS) -> dict[str, float]:
    """The constants under which the actual numbers of new words are likeliest."""
    rng, known = np.random.default_rng(0), []
    for corpus, tokens in cases:
        before, size = corpus.order.counts(0, tokens), corpus.order.tokens
        after = corpus.order.counts(tokens, size)
        evidence = Evidence.of_text(corpus.order, tokens)
        if method == "counts":
            evidence = Evidence.of_counts(Spectrum.from_counts(before))
        times, unseen = np.array([size / tokens]), after[before == 0]
        noise = evidence.noise(times, -0.25, rng)[0] ** 2 + 1 / np.count_nonzero(unseen)
        share = unseen.sum() / after.sum() / evidence.unseen_share
        known.append((evidence, times, np.count_nonzero(unseen), noise, share))
    evidences, times, new, noise, shares = zip(*known, strict=True)
    distance, fits = np.log(times).ravel(), []
    for bend in bends:
        guesses = [
            each.new_words(at, bend).item() for each, at in zip(evidences, times, strict=True)
        ]
        errors = np.log(np.divide(new, guesses))

        def deviance(free: Any, errors: Any = errors) -> float:
            variance = (free[1] + free[2] * distance) ** 2 + noise
            return np.sum((errors - free[0]) ** 2 / variance + np.log(variance))

        best = minimize(deviance, [0, 0.1, 0.02], bounds=[(-1, 1), (0, 1), (0, 1)])
        fits.append((best.fun, bend, *best.x))
    names = "usual_bend", "bias", "sd", "sd_rise", "unseen_factor"
    constants = np.round([*min(fits)[1:], np.median(shares)], 3).tolist()
    return dict(zip(names, constants, strict=True))


def made(eltec: Path) -> dict[str, Any]:
    novels = [corpus_of(path) for path in sorted((eltec / "eng").iterdir())]
    measures = [vars(richness_of(novel)) for novel in novels]
    parts = [(novel, novel.order.tokens // part) for novel in novels for part in PARTS]
    sequels = [case for paths in by_author(eltec).values() for case in next_works(paths)]
    growth = {}
    for method in ("stretches", "counts"):
        growth[method] = calibrated(parts, method)
        growth[f"next {method}"] = calibrated(sequels, method, [growth[method]["usual_bend"]])
    return {
        "format": 1,
        "credit": CREDIT,
        "novels": [novel.name for novel in novels],
        "rho": {
            str(n): [
                round(windows.at_length(novel.order, n, Settings()).mean, 4) for novel in novels
            ]
            for n in LENGTHS
        },
        "richness": {
            name: [round(each[name], 4) for each in measures]
            for name in ("mattr", "mtld", "hdd", "yule_k")
        },
        "growth": growth,
    }


if __name__ == "__main__":
    lines = (f"{json.dumps(k)}: {json.dumps(v)}" for k, v in made(Path(sys.argv[1])).items())
    (Path(__file__).parent / "eltec.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
