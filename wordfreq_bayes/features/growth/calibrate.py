"""Make calibration.json again, as any change to the method calls for.

    python -m wordfreq_bayes.features.growth.calibrate FOLDER

FOLDER has the texts that genres.py names, and the novels' authors in eltec/eng-metadata.tsv.
"""

import json
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from ...corpus import Corpus
from ...counts import Floats, Spectrum
from .calibration import CALIBRATION_FILE, Z_95, Calibration
from .genres import Case, Joined, cases_of, read_genres, sequels
from .method import FEWEST_TOKENS, Evidence, extended

METHODS = ("stretches", "counts")
PARTS = (2, 4, 10, 30, 100)  # each case is forecast from its first half, quarter, and so on
USUAL_PARTS = (2, 4, 10)  # the interval's limits are set on these
BEND_FOR_NOISE = np.array(-0.25)  # the noise is worked out once, and not for each bend
# Of the hardest genre. It is above 95%, because a genre that has not been seen does worse.
SHARE_COVERED = 0.96


class Trial(NamedTuple):
    """What was known of a case, and what the rest of it brought."""

    genre: str
    arrangement: str
    method: str
    documents: int
    drifts: bool
    evidence: Evidence
    tokens: int  # of the whole
    new_words: int
    chance_variance: float  # of the log of the forecast's error
    unseen_share: float

    @property
    def times(self) -> float:
        return self.tokens / self.evidence.tokens


def calibrations(shared: Path) -> dict[str, Calibration]:
    corpora = read_genres(shared)
    rng = np.random.default_rng(0)
    measured = calibrated_on([trial for _, trial in openings(corpora, rng)])

    cases = sequels(corpora["English novels"], shared / "eltec/eng-metadata.tsv")
    next_works = [trial for case in cases for trial in _next_work(case, rng)]
    for method in METHODS:
        trials = [trial for trial in next_works if trial.method == method]
        # There are too few to show a bend of their own.
        measured[f"next {method}"] = _fitted(trials, bend_of=measured[f"{method} of one"])
    return measured


def calibrated_on(trials: Sequence[Trial]) -> dict[str, Calibration]:
    """The calibrations for more of the same."""
    measured = {}
    for method in METHODS:
        steady = [trial for trial in trials if trial.method == method and not trial.drifts]
        of_one = [trial for trial in steady if trial.documents == 1]
        of_many = [trial for trial in steady if trial.documents > 1]
        for_one = _with_limits(_fitted(of_one), of_one)
        measured[f"{method} of one"] = for_one
        measured[f"{method} of many"] = _with_limits(_fitted(of_many), of_many)
        if method == "counts":
            # A collection brings more new words than one text, so only the upper limit moves.
            above = _with_limits(for_one, steady).above
            measured["counts of one or many"] = replace(for_one, above=above)
    return measured


def openings(
    corpora: Mapping[str, Corpus], rng: np.random.Generator, parts: Iterable[int] = PARTS
) -> Iterator[tuple[Joined, Trial]]:
    """Each trial of each case, beside the case's whole text."""
    for genre, corpus in corpora.items():
        for case in cases_of(genre, corpus, rng):
            text = Joined(case.texts)
            for part in parts:
                known_tokens = text.tokens // part
                hides_its_kind = len(case.texts) > 1 and case.documents_in(known_tokens) == 1
                if known_tokens >= FEWEST_TOKENS and not hides_its_kind:
                    yield from ((text, trial) for trial in _trials(case, text, known_tokens, rng))


def _next_work(case: Case, rng: np.random.Generator) -> Iterator[Trial]:
    text = Joined(case.texts)
    return _trials(case, text, text.tokens - len(case.texts[-1]), rng)


def _trials(
    case: Case, text: Joined, known_tokens: int, rng: np.random.Generator
) -> Iterator[Trial]:
    """One by each method."""
    before = text.counts(0, known_tokens)
    after = text.counts(known_tokens, text.tokens)
    unseen = after[before == 0]
    new_words = int(np.count_nonzero(unseen))
    documents = case.documents_in(known_tokens)
    of_text = Evidence.of_text(text, known_tokens, documents)
    of_counts = Evidence.of_counts(Spectrum.from_counts(before))
    times = np.array([text.tokens / known_tokens])
    for method, evidence in zip(METHODS, (of_text, of_counts), strict=True):
        yield Trial(
            genre=case.genre,
            arrangement=case.arrangement,
            method=method,
            documents=documents,
            drifts=of_text.drifts,
            evidence=evidence,
            tokens=text.tokens,
            new_words=new_words,
            chance_variance=evidence.chance_variance(times, BEND_FOR_NOISE, rng).item(),
            unseen_share=unseen.sum() / after.sum(),
        )


class _Outcomes:
    """Trials as arrays, on which constants can be tried quickly."""

    def __init__(self, trials: Sequence[Trial]) -> None:
        self.curves = np.array([trial.evidence.curve for trial in trials])
        self.known_tokens = np.array([trial.evidence.tokens for trial in trials], dtype=float)
        self.times = np.array([trial.times for trial in trials])
        self.new_words = np.array([trial.new_words for trial in trials])
        self.chance_variance = np.array([trial.chance_variance for trial in trials])

    def errors(self, calibration: Calibration) -> Floats:
        bends = calibration.bend_at(self.known_tokens[:, None])
        forecasts = extended(self.curves, self.times[:, None], bends)[:, 0]
        return np.log(self.new_words / forecasts) - calibration.bias

    def deviance(self, calibration: Calibration) -> float:
        variance = calibration.sd_at(self.times) ** 2 + self.chance_variance
        return float(np.mean(self.errors(calibration) ** 2 / variance + np.log(variance)))


def _fitted(trials: Sequence[Trial], bend_of: Calibration | None = None) -> Calibration:
    """The constants under which the actual numbers of new words are likeliest."""
    outcomes = _Outcomes(trials)
    unseen_factor = np.median([each.unseen_share / each.evidence.unseen_share for each in trials])
    start = bend_of or Calibration(usual_bend=-0.25, sd=0.1, sd_rise=0.02)
    start = replace(start, below=Z_95, above=Z_95, unseen_factor=float(unseen_factor))
    bounds = {"bias": (-1.0, 1.0), "sd": (0.01, 1.0), "sd_rise": (0.0, 1.0)}
    if not bend_of:
        bounds |= {"usual_bend": (-1, 0), "bend_fall": (-0.1, 0.1)}

    def calibration(constants: Floats) -> Calibration:
        return replace(start, **dict(zip(bounds, constants.tolist(), strict=True)))

    best = minimize(
        lambda constants: outcomes.deviance(calibration(constants)),
        x0=[getattr(start, name) for name in bounds],
        bounds=list(bounds.values()),
    )
    return calibration(best.x)


def _with_limits(calibration: Calibration, trials: Sequence[Trial]) -> Calibration:
    """With the narrowest limits that are wide enough for every genre in every arrangement."""
    trials = [trial for trial in trials if round(trial.times) in USUAL_PARTS]
    outcomes = _Outcomes(trials)
    beyond_chance = outcomes.errors(calibration) ** 2 - Z_95**2 * outcomes.chance_variance
    needed = pd.Series(np.sqrt(beyond_chance.clip(0)) / calibration.sd_at(outcomes.times))
    groups = np.array([f"{trial.genre}, {trial.arrangement}" for trial in trials])
    reach = float(needed.groupby(groups).quantile(SHARE_COVERED).max())
    return replace(calibration, below=reach, above=reach)


def as_json(measured: Mapping[str, Calibration]) -> str:
    rounded = {
        name: {constant: round(value, 3) for constant, value in asdict(calibration).items()}
        for name, calibration in measured.items()
    }
    return json.dumps(rounded, indent=2) + "\n"


if __name__ == "__main__":
    CALIBRATION_FILE.write_text(as_json(calibrations(Path(sys.argv[1]))))
