"""Forecasts of vocabulary by genre, each with constants that were measured without that genre."""

import math
import sys
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd
from harness import missed, report, shared_folder
from scipy.stats import spearmanr

from wordfreq_bayes.features.growth.calibrate import USUAL_PARTS, Trial, calibrated_on, openings
from wordfreq_bayes.features.growth.calibration import (
    Calibration,
    calibration_of,
    calibration_of_next_work,
    shipped,
)
from wordfreq_bayes.features.growth.genres import GENRES, Joined, read_genres, sequels
from wordfreq_bayes.features.growth.method import FEWEST_TOKENS, Evidence, types_ahead

Calibrations = Mapping[str, Calibration]
MOST_ERROR_OF_ENGLISH_NOVELS = {2: 2.9, 4: 4.5, 10: 7.8}
NOVELS = [genre for genre in GENRES if genre.endswith("novels")]

shared = shared_folder(__doc__)
corpora = read_genres(shared)
rng = np.random.default_rng(1)


def outcome(evidence: Evidence, tokens: int, actual: int, calibration: Calibration) -> dict:
    """In percent of the actual vocabulary."""
    low, types, high = types_ahead(evidence, np.array([float(tokens)]), calibration, rng)[:, 0]
    return {
        "error": 100 * abs(types / actual - 1),
        "bias": 100 * (types / actual - 1),
        "width": 100 * (high - low) / actual,
        "covered": 100 * (low <= actual <= high),
    }


def tried(trial: Trial, documents: int | None, measured: Calibrations) -> dict:
    evidence = trial.evidence
    drifts = evidence.drifts and documents != 1
    calibration = calibration_of(trial.method, documents, drifts, measured)
    unseen_share = evidence.unseen_share * calibration.unseen_factor
    return {
        "genre": trial.genre,
        "arrangement": trial.arrangement,
        "part": round(trial.times),
        "drifts": 100 * drifts,
        "unseen error": 100 * abs(unseen_share / trial.unseen_share - 1),
        **outcome(evidence, trial.tokens, evidence.types + trial.new_words, calibration),
    }


def backtest(text: Joined, trial: Trial) -> dict:
    known = trial.evidence
    if known.tokens < 2 * FEWEST_TOKENS:
        return {}
    documents = math.ceil(trial.documents / 2)
    half = Evidence.of_text(text, known.tokens // 2, documents)
    calibration = calibration_of("stretches", documents, half.drifts, shipped())
    found = outcome(half, known.tokens, known.types, calibration)
    return {f"backtest {name}": value for name, value in found.items()}


def without(genres: Sequence[str]) -> Calibrations:
    return calibrated_on([trial for trial in training if trial.genre not in genres])


def show(title: str, rows: pd.DataFrame, columns: list[str], by: list[str]) -> None:
    groups = rows.groupby([*by, "part"], sort=False)
    table = groups[columns].mean().assign(trials=groups.size()).unstack(sort=False)
    print(f"\n{title}\n{table.round(1).to_string()}", flush=True)


def next_works_covered() -> Iterator[bool]:
    for case in sequels(corpora["English novels"], shared / "eltec/eng-metadata.tsv"):
        if len(case.texts) == 3:
            text = Joined(case.texts)
            evidence = Evidence.of_text(text, text.tokens - len(case.texts[-1]))
            actual = np.count_nonzero(text.counts(0, text.tokens))
            calibration = calibration_of_next_work("stretches")
            yield outcome(evidence, text.tokens, actual, calibration)["covered"] > 0


training = [trial for _, trial in openings(corpora, np.random.default_rng(0))]
left_out = {genre: without([genre]) for genre in GENRES}
without_novels = without(NOVELS)

# The collections are drawn anew, so they are not those of the calibration.
of_texts = []
of_lists = []
as_one_text = []
of_unseen_novels = []
for text, trial in openings(corpora, rng, USUAL_PARTS):
    is_list = trial.method == "counts"
    documents = None if is_list else trial.documents
    row = tried(trial, documents, shipped())
    unseen = tried(trial, documents, left_out[trial.genre])
    row |= {f"{name} left out": unseen[name] for name in ("error", "covered")}
    if is_list:
        of_lists.append(row)
        continue
    of_texts.append(row | backtest(text, trial))
    if trial.documents > 1:
        as_one_text.append(tried(trial, 1, shipped()))
    elif trial.genre in NOVELS:
        of_unseen_novels.append(tried(trial, 1, without_novels))

texts = pd.DataFrame(of_texts)
each_kind = ["arrangement", "genre"]
figures = ["error", "bias", "width", "covered", "error left out", "covered left out"]
print("The figures are in percent. A part of 4 is a forecast from the first quarter.")
show("Running text", texts, figures, each_kind)
show("Warnings of drift, and the unseen share", texts, ["drifts", "unseen error"], each_kind)
show("Counts alone", pd.DataFrame(of_lists), figures, each_kind)
show("Collections taken for one text", pd.DataFrame(as_one_text), figures[:4], ["arrangement"])
show("With no novel in the calibration", pd.DataFrame(of_unseen_novels), figures[:4], ["genre"])

backtested = texts.dropna(subset="backtest covered")
backtested = backtested.assign(single=backtested["arrangement"] == "single")
show("By the backtest", backtested, ["error", "covered"], ["single", "backtest covered"])
for (single, part), rows in backtested.groupby(["single", "part"]):
    correlation = spearmanr(rows["backtest error"], rows["error"]).statistic
    print(f"Single {single}, part {part}: the two errors' rank correlation is {correlation:.2f}")
failed = backtested.query("covered == 0")
foretold = (failed["backtest covered"] == 0).sum()
print(f"Of {len(failed)} intervals that missed, {foretold} came after a backtest that missed.")

print()
for part, rows in texts.groupby("part"):
    coverage = rows.groupby(each_kind)["covered left out"].mean()
    worst = ", ".join(coverage.idxmin())
    report(f"least % coverage of a genre left out, from 1/{part}", coverage.min(), worst, 90)
    english = rows.query("genre == 'English novels' and arrangement == 'single'")
    most = MOST_ERROR_OF_ENGLISH_NOVELS[part]
    report(f"% error from 1/{part}", english["error"].mean(), "English novels", most=most)
hits = list(next_works_covered())
report("next works that are covered", sum(hits), f"of {len(hits)}", 25)
sys.exit(bool(missed))
