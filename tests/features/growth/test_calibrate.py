"""Measuring the constants of a forecast."""

import json

import numpy as np
import pytest

from tests.support import invented_text
from wordfreq_bayes.features.growth import genres
from wordfreq_bayes.features.growth.calibrate import (
    SHARE_COVERED,
    Trial,
    as_json,
    calibrated_on,
    calibrations,
)
from wordfreq_bayes.features.growth.calibration import CALIBRATION_FILE
from wordfreq_bayes.features.growth.method import Evidence, types_ahead


def test_the_calibration_can_be_measured_again(write, tmp_path, monkeypatch):
    monkeypatch.setattr(genres, "GENRES", {"English novels": "eltec/eng"})
    monkeypatch.setattr(genres, "COLLECTIONS", 2)
    rows = ["author-name\tfilename"]
    for seed in range(3):
        write(f"shared/eltec/eng/tale{seed}.txt", invented_text(20_000, seed))
        rows.append(f"Elm\ttale{seed}")
    write("shared/eltec/eng-metadata.tsv", "\n".join(rows))
    measured = json.loads(as_json(calibrations(tmp_path / "shared")))
    shipped = json.loads(CALIBRATION_FILE.read_bytes())
    assert {name: list(constants) for name, constants in measured.items()} == {
        name: list(constants) for name, constants in shipped.items()
    }
    # These words are in a random order, so Good and Turing's share needs little correction.
    assert measured["counts of one"]["unseen_factor"] == pytest.approx(1, abs=0.25)


def test_the_limits_are_as_wide_as_the_hardest_genre_needs():
    rng = np.random.default_rng(0)
    text = genres.Joined([rng.zipf(1.3, 100_000)])
    evidence = Evidence.of_text(text)

    def trials_of(genre, sd, method, documents):
        for times in rng.choice([2, 4, 10], 400):
            due = evidence.new_words(np.array([times]), np.array(-0.2)).item()
            new_words = round(due * rng.lognormal(0, sd))
            tokens = times * text.tokens
            yield Trial(
                genre, "single", method, documents, False, evidence, tokens, new_words, 0, 0.1
            )

    training = [
        trial
        for genre, sd in (("easy", 0.05), ("hard", 0.2))
        for method in ("stretches", "counts")
        for documents in (1, 9)
        for trial in trials_of(genre, sd, method, documents)
    ]
    calibration = calibrated_on(training)["stretches of one"]
    fresh = list(trials_of("hard", 0.2, "stretches", 1))
    lengths = np.array([trial.tokens for trial in fresh], dtype=float)
    low, _, high = types_ahead(evidence, lengths, calibration, rng) - evidence.types
    actual = np.array([trial.new_words for trial in fresh])
    sd_of_both_samples = np.sqrt(2 * SHARE_COVERED * (1 - SHARE_COVERED) / 400)
    covered = np.mean((low <= actual) & (actual <= high))
    assert covered == pytest.approx(SHARE_COVERED, abs=2.5 * sd_of_both_samples)
