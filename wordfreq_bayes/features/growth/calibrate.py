"""Make calibration.json again, as any change to method.py calls for.

    python -m wordfreq_bayes.features.growth.calibrate FOLDER

FOLDER has the English novels of ELTeC in eng/, and their authors in eng-metadata.tsv.
"""

import json
import math
import sys
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import permutations
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from ...corpus import Order
from ...counts import Floats, Spectrum
from ...sources.options import ReadOptions
from ...sources.read import read
from ...sources.resolve import resolve
from .method import CALIBRATION_FILE, Evidence

PARTS = (2, 4, 10, 30, 100)  # each novel is forecast from its first half, quarter, and so on
BENDS = np.arange(-0.4, 0, 0.01)
BEND_FOR_NOISE = -0.25  # the noise is worked out once, and not for each bend


class Case(NamedTuple):
    text: Order
    known_tokens: int


class Trial(NamedTuple):
    """What was known of a text, and what the rest of it brought."""

    evidence: Evidence
    times: Floats  # one number: the whole length over the known one
    new_words: int
    chance_variance: float  # of the log of the forecast's error
    unseen_ratio: float  # the actual unseen share over that of the evidence


class Fit(NamedTuple):
    deviance: float
    usual_bend: float
    bias: float
    sd: float
    sd_rise: float


def calibrations(eltec: Path) -> dict[str, dict[str, float]]:
    novels = [text_of([path]) for path in sorted((eltec / "eng").iterdir())]
    openings = [Case(novel, novel.tokens // part) for novel in novels for part in PARTS]
    sequels = [case for paths in sets_of_three(eltec) for case in _next_works(paths)]
    measured = {}
    for method in ("stretches", "counts"):
        measured[method] = _constants(openings, method, BENDS)
        usual_bend = measured[method]["usual_bend"]
        measured[f"next {method}"] = _constants(sequels, method, [usual_bend])
    return measured


def text_of(paths: Sequence[Path]) -> Order:
    order = read(resolve(list(paths)), ReadOptions(), math.inf).order
    assert order
    return order


def sets_of_three(eltec: Path) -> list[list[Path]]:
    """The novels of each author who has three."""
    rows = pd.read_csv(eltec / "eng-metadata.tsv", sep="\t").dropna(subset="author-name")
    novels: dict[str, list[Path]] = defaultdict(list)
    for author, name in zip(rows["author-name"], rows["filename"], strict=True):
        novels[author].extend((eltec / "eng").glob(f"{name}.*"))
    return [sorted(paths) for paths in novels.values() if len(paths) == 3]


def _next_works(paths: list[Path]) -> list[Case]:
    """Each novel after the other two, and after each one of them."""
    cases = []
    for count in (3, 2):
        for *earlier, last in permutations(paths, count):
            if earlier == sorted(earlier):
                cases.append(Case(text_of([*earlier, last]), text_of(earlier).tokens))
    return cases


def _constants(cases: Sequence[Case], method: str, bends: Iterable[float]) -> dict[str, float]:
    """The constants under which the actual numbers of new words are likeliest."""
    rng = np.random.default_rng(0)
    trials = [_trial(case, method, rng) for case in cases]
    constants = min(_fit(trials, bend) for bend in bends)._asdict()
    del constants["deviance"]
    constants["unseen_factor"] = np.median([trial.unseen_ratio for trial in trials])
    return {name: round(float(value), 3) for name, value in constants.items()}


def _trial(case: Case, method: str, rng: np.random.Generator) -> Trial:
    text, known_tokens = case
    before = text.counts(0, known_tokens)
    after = text.counts(known_tokens, text.tokens)
    if method == "stretches":
        evidence = Evidence.of_text(text, known_tokens)
    else:
        evidence = Evidence.of_counts(Spectrum.from_counts(before))
    times = np.array([text.tokens / known_tokens])
    unseen = after[before == 0]
    new_words = int(np.count_nonzero(unseen))
    return Trial(
        evidence=evidence,
        times=times,
        new_words=new_words,
        chance_variance=evidence.noise(times, BEND_FOR_NOISE, rng).item() ** 2 + 1 / new_words,
        unseen_ratio=unseen.sum() / after.sum() / evidence.unseen_share,
    )


def _fit(trials: Sequence[Trial], bend: float) -> Fit:
    actual = np.array([trial.new_words for trial in trials])
    forecasts = np.concatenate([trial.evidence.new_words(trial.times, bend) for trial in trials])
    errors = np.log(actual / forecasts)
    log_times = np.log([trial.times.item() for trial in trials])
    chance_variance = np.array([trial.chance_variance for trial in trials])

    def deviance(constants: Floats) -> float:
        bias, sd, sd_rise = constants
        variance = (sd + sd_rise * log_times) ** 2 + chance_variance
        return np.sum((errors - bias) ** 2 / variance + np.log(variance))

    best = minimize(deviance, x0=[0, 0.1, 0.02], bounds=[(-1, 1), (0, 1), (0, 1)])
    return Fit(best.fun, bend, *best.x)


if __name__ == "__main__":
    CALIBRATION_FILE.write_text(json.dumps(calibrations(Path(sys.argv[1])), indent=2) + "\n")
