"""A factor of 200 levels against nutpie, and the random intercept's truth."""

import json
import subprocess
import sys
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from harness import (
    WORDFREQ,
    best_of,
    missed,
    nutpie_run,
    report,
    shared_folder,
    summaries,
)
from pymc_models import add_counts
from scipy import stats

import wordfreq_bayes as wb
from wordfreq_bayes.settings import RunLength
from wordfreq_bayes.stats.regression.likelihoods import MODELS
from wordfreq_bayes.stats.regression.posterior import sample_posterior
from wordfreq_bayes.stats.regression.rows import Rows

SHARED = shared_folder(__doc__)
TABLES = SHARED / "reference/regression"


def their_model(rows: pd.DataFrame, model: str, random: bool, pm: Any) -> None:
    from pytensor.tensor import concatenate

    codes, names = pd.factorize(rows.g, sort=True)
    beta = pm.Normal("beta", shape=2)
    if random:
        u = pm.HalfNormal("spread") * pm.Normal("u", shape=len(names))
    else:
        u = concatenate([[0], pm.Normal("u", shape=len(names) - 1)])
    log_shape = 0
    if MODELS[model].shape_name:
        log_shape = pm.Normal("log_shape", sigma=MODELS[model].shape_sd)
        pm.Deterministic("shape", pm.math.exp(log_shape))
    linear = beta[0] + beta[1] * rows.x.to_numpy() + u[codes]
    add_counts(pm, model, rows.k.to_numpy(), linear, log_shape)


def against_nutpie(rows: pd.DataFrame, model: str) -> None:
    run = nutpie_run(partial(their_model, rows, model, True), chains=4, tune=500, draws=1000)
    if run is None:
        return
    fit = wb.regress(rows, "k ~ x + (1 | g)", model=model, prior="paper")
    ours = [*fit.coefficients, fit.spread]
    theirs = summaries(run[1]["beta"]) + summaries(run[1]["spread"])
    if fit.shape:
        ours.append(fit.shape)
        theirs += summaries(run[1]["shape"])
    gaps = [
        abs(a.mean - b.mean) / np.hypot(a.mcse, b.mcse) for a, b in zip(ours, theirs, strict=True)
    ]
    what = f"{model}: random intercept against nutpie, in Monte Carlo errors"
    report(what, max(gaps), f"{len(gaps)} means", most=4)


def calibration(model: str, has_groups: bool) -> None:
    """The parameters are two coefficients, any log shape, and any spread."""
    rng = np.random.default_rng(1)
    likelihood = MODELS[model](0)
    groups = np.repeat(np.arange(15), 8)
    ranks = []
    for _ in range(300):
        truth = rng.standard_normal(3 if likelihood.shape_name else 2)
        sd = abs(rng.standard_normal()) if has_groups else 0
        design = np.column_stack([np.ones(len(groups)), rng.random(len(groups))])
        linear = design @ truth[:2] + rng.normal(0, sd, 15)[groups]
        k = likelihood.sample(linear, truth[-1] if likelihood.shape_name else 0, rng)
        rows = Rows.merge(k, design, None, likelihood, groups + 1.0 if has_groups else None)
        found = sample_posterior(rows, 1, "auto", RunLength(4, 400, 300), rng, shape_sd=1)
        own = (found.draws < truth).mean(axis=(0, 1))
        ranks.append([*own, (found.intercepts.spread < sd).mean()] if has_groups else own)
    coverage = (np.abs(np.array(ranks) - 0.5) < 0.475).mean(axis=0).round(3)
    uniform = min(stats.kstest(own, "uniform").pvalue for own in np.transpose(ranks))
    what = (
        f"{model}, {'with' if has_groups else 'without'} groups: least p of ranks under the prior"
    )
    report(what, uniform, f"coverage {coverage}", 0.001)


levels = pd.read_csv(TABLES / "levels200_n5000.csv")
ticks = pd.read_csv(SHARED / "tables/grouse-ticks.csv")
against_nutpie(levels, "yule-simon")
against_nutpie(levels, "waring")
against_nutpie(
    ticks.assign(k=ticks.TICKS, x=ticks.cHEIGHT / 30, g=ticks.BROOD), "negative-binomial"
)
for model in MODELS:
    calibration(model, has_groups=False)
    calibration(model, has_groups=True)

for table in (TABLES / f"levels200_n{n}.csv" for n in (5000, 50_000)):
    call = ["regress", str(table), "--formula", "k ~ x + g", "--no-report", "--json"]
    seconds, ran = best_of(2, partial(subprocess.run, [*WORDFREQ, *call], capture_output=True))
    found = pd.DataFrame(json.loads(ran.stdout)["coefficients"])
    report(f"R-hat, {table.name}", found.rhat.max(), f"ESS {found.ess.min():,.0f}", most=1.01)
    print(f"       the whole command: {seconds:.1f} s", flush=True)
    with_factor = partial(their_model, pd.read_csv(table), "yule-simon", False)
    if run := nutpie_run(with_factor, chains=4, tune=400, draws=1000):
        theirs = summaries(run[1]["beta"]) + summaries(run[1]["u"])
        worst = f"R-hat {max(s.rhat for s in theirs):.3f}, ESS {min(s.ess for s in theirs):,.0f}"
        print(f"       nutpie, compiled already: {run[0]:.1f} s; {worst}", flush=True)
sys.exit(bool(missed))
