"""Regression on five covariates, against nutpie and R's VGAM, and the memory of a million rows."""

import shutil
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from harness import WORDFREQ, best_of, missed, nutpie_rate, report, watch_command

from wordfreq_bayes import YuleSimon
from wordfreq_bayes.counts import Floats
from wordfreq_bayes.features.regress.options import RegressOptions
from wordfreq_bayes.stats.diagnostics import summarise
from wordfreq_bayes.stats.regression import independence
from wordfreq_bayes.stats.regression.mode import (
    find_mode,
    maximum_likelihood,
    unbounded_coefficients,
)
from wordfreq_bayes.stats.regression.rows import Rows
from wordfreq_bayes.stats.regression.target import Target

BETA = np.array([0.5, 0.4, -0.3, 0.2, -0.1, 0.3])
FORMULA = "k ~ x1 + x2 + x3 + x4 + x5"
rng = np.random.default_rng(1)


def simulated(n: int) -> tuple[Floats, Floats]:
    design = np.column_stack([np.ones(n), rng.standard_normal((n, 5))])
    return YuleSimon(np.exp(design @ BETA)).sample(seed=rng), design


def save(k: Floats, design: Floats, path: Path) -> None:
    frame = pd.DataFrame(design[:, 1:], columns=[f"x{i}" for i in range(1, 6)])
    frame.assign(k=[int(count) for count in k]).to_csv(path, index=False)


def closed_form(k: Floats, design: Floats, pm: Any) -> None:
    from pytensor.tensor import gammaln

    log_rho = design @ pm.Normal("beta", shape=len(BETA))
    rho = pm.math.exp(log_rho)
    pm.Potential("k", (log_rho + gammaln(rho + 1) - gammaln(k + rho + 1)).sum())


def our_draws(k: Floats, design: Floats) -> Floats:
    """The default run, with its mode and pilot. Diagnostics are timed on neither side."""
    target = Target.of(Rows.merge(k, design), prior=1)
    theta = independence.sample(target, find_mode(target), RegressOptions().run(len(k)), rng)
    return theta @ target.to_beta.T


def our_mle(k: Floats, design: Floats) -> Floats:
    rows = Rows.merge(k, design)
    assert not unbounded_coefficients(rows)
    return maximum_likelihood(rows).coefficients


for n, repeats, sampling in (
    (500, 5, {"tune": 500, "draws": 4500}),
    (100_000, 1, {"tune": 300, "draws": 1000}),
):
    k, design = simulated(n)
    seconds, draws = best_of(repeats, partial(our_draws, k, design))
    ess = min(summarise(each).ess for each in np.moveaxis(draws, -1, 0))
    if theirs := nutpie_rate(partial(closed_form, k, design), "beta", chains=4, **sampling):
        detail = f"{ess / seconds:,.0f}, {theirs:,.1f}"
        report(
            f"effective draws a second against nutpie, n = {n:,}",
            ess / seconds / theirs,
            detail,
            50 * (n > 500),
        )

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

    save(*simulated(1_000_000), table)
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
