"""The constants of a forecast, which calibrate.py measures on real texts."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np

from ...counts import Floats
from .drift import MANY_DOCUMENTS

CALIBRATION_FILE = Path(__file__).with_name("calibration.json")
Z_95 = 1.96
USUAL_TOKENS = 10_000
LONGEST_TOKENS = 100_000  # few texts are longer, so the bend is not known to go on falling
DRIFT_REACH = 2  # the upper limit of a drifting collection lies this many times as far out


@dataclass(frozen=True, kw_only=True)
class Calibration:
    """The errors are those of log(actual / forecast new words), less what chance explains."""

    usual_bend: float | None  # at `USUAL_TOKENS`; None for the source's own bend
    bend_fall: float = 0  # for each unit of the log of the known length
    bias: float = 0
    sd: float
    sd_rise: float  # for each unit of the log of the multiple of that length
    below: float = Z_95  # the interval's limits, in SDs
    above: float = Z_95
    unseen_factor: float = 1

    def bend_at(self, tokens: Floats) -> Floats | None:
        if self.usual_bend is None:
            return None
        log_length = np.log(np.minimum(tokens, LONGEST_TOKENS) / USUAL_TOKENS)
        return self.usual_bend - self.bend_fall * log_length

    def sd_at(self, times: Floats) -> Floats:
        return self.sd + self.sd_rise * np.log(times)


# Other things than words have their own bend and no known bias. They are taken to be no easier
# than the word lists of novels, whose errors these are.
OF_SAMPLES = Calibration(usual_bend=None, sd=0.066, sd_rise=0.032)


@cache
def shipped() -> Mapping[str, Calibration]:
    measured = json.loads(CALIBRATION_FILE.read_bytes())
    return {name: Calibration(**constants) for name, constants in measured.items()}


def calibration_of(
    method: str, documents: int | None, drifts: bool, measured: Mapping[str, Calibration]
) -> Calibration:
    """For more of the same. ``documents`` is None where their number is not known."""
    if method == "sample":
        return OF_SAMPLES
    if documents is None:
        return measured[f"{method} of one or many"]
    if documents == 1:
        return measured[f"{method} of one"]
    of_many = measured[f"{method} of many"]
    if drifts:
        return replace(of_many, above=DRIFT_REACH * of_many.above)
    if method == "stretches" and documents >= MANY_DOCUMENTS:
        # A stretch is then as new to the others as further texts will be.
        return replace(of_many, unseen_factor=1)
    return of_many


def calibration_of_next_work(method: str) -> Calibration:
    return OF_SAMPLES if method == "sample" else shipped()[f"next {method}"]
