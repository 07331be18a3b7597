"""Regression on five covariates, against nutpie and R's VGAM, and the memory of a million rows."""

import shutil
import statistics
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from harness import WORDFREQ, best_of, missed, nutpie_run, report, summaries, watch_command
from pymc_models import add_counts

from wordfreq_bayes.counts import Floats
from wordfreq_bayes.features.regress.options import RegressOptions
from wordfreq_bayes.stats.diagnostics import summarise
from wordfreq_bayes.stats.regression import independence
from wordfreq_bayes.stats.regression.likelihoods import (
    Likelihood,
    NegativeBinomial,
    Waring,
    YuleSimon,
)
from wordfreq_bayes.stats.regression.mode import (
    find_mode,
    maximum_likelihood,
    unbounded_coefficients,
)
from wordfreq_bayes.stats.regression.rows import Rows
from wordfreq_bayes.stats.regression.target import Target

BETA = np.array([0.5, 0.4, -0.3, 0.2, -0.1, 0.3])
FORMULA = "k ~ x1 + x2 + x3 + x4 + x5"
RUNS = 3
# Each model, the log of its shape, and its targets at the two sizes.
MODELS = [
    (YuleSimon(), 0, (0, 50)),
    (Waring(), 0.7, (10, 10)),
    (NegativeBinomial(0), 0.7, (10, 10)),
]
SIZES = {
    500: {"chains": 4, "tune": 500, "draws": 4500},
    100_000: {"chains": 2, "tune": 200, "draws": 400},
}
rng = np.random.default_rng(1)


def simulated(n: int, likelihood: Likelihood, log_shape: float) -> tuple[Floats, Floats]:
    design = np.column_stack([np.ones(n), rng.standard_normal((n, 5))])
    return likelihood.sample(design @ BETA, log_shape, rng), design


def save(k: Floats, design: Floats, path: Path) -> None:
    frame = pd.DataFrame(design[:, 1:], columns=[f"x{i}" for i in range(1, 6)])
    frame.assign(k=[int(count) for count in k]).to_csv(path, index=False)


def their_model(likelihood: Likelihood, k: Floats, design: Floats, pm: Any) -> None:
    has_shape = likelihood.shape_name is not None
    theta = pm.Normal("theta", shape=len(BETA) + has_shape)
    add_counts(pm, likelihood.name, k, design @ theta[: len(BETA)], theta[-1])


def our_draws(likelihood: Likelihood, k: Floats, design: Floats) -> Floats:
    """The default run, with its mode and pilot. Diagnostics are timed on neither side."""
    target = Target.of(Rows.merge(k, design, likelihood=likelihood), prior=1)
    theta = independence.sample(target, find_mode(target), RegressOptions().run(len(k)), rng)
    return theta @ target.to_beta.T


def our_mle(k: Floats, design: Floats) -> Floats:
    rows = Rows.merge(k, design)
    assert not unbounded_coefficients(rows)
    return maximum_likelihood(rows).coefficients


def against_nutpie(likelihood: Likelihood, log_shape: float, n: int, target: float) -> None:
    ratios = []
    gaps = []
    for _ in range(RUNS):
        k, design = simulated(n, likelihood, log_shape)
        run = nutpie_run(partial(their_model, likelihood, k, design), **SIZES[n])
        if run is None:
            return
        their_seconds, posterior = run
        theirs = summaries(posterior["theta"])
        repeats = 2 if n == min(SIZES) else 1  # as nutpie has
        seconds, draws = best_of(repeats, partial(our_draws, likelihood, k, design))
        ours = [summarise(each) for each in np.moveaxis(draws, -1, 0)]
        our_rate = min(each.ess for each in ours) / seconds
        ratios.append(our_rate / (min(each.ess for each in theirs) / their_seconds))
        print(f"       ours {seconds:.2f} s, nutpie {their_seconds:.1f} s", flush=True)
        for a, b in zip(ours, theirs, strict=True):
            gaps.append(abs(a.mean - b.mean) / np.hypot(a.mcse, b.mcse))
    name = f"{likelihood.name}, n = {n:,}"
    detail = f"the median of {np.round(ratios, 1)}; we give {our_rate:,.0f}"
    report(
        f"{name}: effective draws a second against nutpie",
        statistics.median(ratios),
        detail,
        target,
    )
    report(f"{name}: widest gap in Monte Carlo errors", max(gaps), f"{len(gaps)} means", most=4)


for likelihood, log_shape, targets in MODELS:
    for n, target in zip(SIZES, targets, strict=True):
        against_nutpie(likelihood, log_shape, n, target)

k, design = simulated(100_000, YuleSimon(), 0)
with tempfile.TemporaryDirectory() as folder:
    table = Path(folder, "rows.csv")
    if shutil.which("Rscript"):
        save(k, design, table)
        script = (
            f"library(VGAM); d <- read.csv('{table}');"
            f"t <- system.time(f <- vglm({FORMULA}, yulesimon, data = d)); cat(t[['elapsed']], "
            "coef(f))"
        )
        printed = subprocess.run(["Rscript", "-e", script], capture_output=True, check=True).stdout
        vglm, *coefficients = map(float, printed.split())
        seconds, ours = best_of(3, partial(our_mle, k, design))
        detail = (
            f"{seconds:.2f} s, {vglm:.1f} s; they differ by {np.abs(ours - coefficients).max():.0e}"
        )
        report("MLE against vglm, n = 100,000", vglm / seconds, detail, 30)
    else:
        print("R is not installed, so the comparison with VGAM is skipped.")

    save(*simulated(1_000_000, YuleSimon(), 0), table)
    run = watch_command(
        [*WORDFREQ, "regress", table, "--formula", FORMULA, "--out", Path(folder, "report")]
    )
    report(
        "memory in MB for a million rows",
        run.megabytes,
        f"{run.seconds:.0f} s from CSV to report",
        most=2000,
    )
sys.exit(bool(missed))
