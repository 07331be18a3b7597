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
from scipy import stats

import wordfreq_bayes as wb
from wordfreq_bayes.settings import RunLength
from wordfreq_bayes.stats.regression.posterior import sample_posterior
from wordfreq_bayes.stats.regression.rows import Rows

TABLES = shared_folder(__doc__) / "reference/regression"


def model(rows: pd.DataFrame, random: bool, pm: Any) -> None:
    from pytensor.tensor import concatenate, gammaln

    codes, names = pd.factorize(rows.g, sort=True)
    beta = pm.Normal("beta", shape=2)
    if random:
        u = pm.HalfNormal("spread") * pm.Normal("u", shape=len(names))
    else:
        u = concatenate([[0], pm.Normal("u", shape=len(names) - 1)])
    log_rho = beta[0] + beta[1] * rows.x.to_numpy() + u[codes]
    rho = pm.math.exp(log_rho)
    pm.Potential("k", (log_rho + gammaln(rho + 1) - gammaln(rows.k.to_numpy() + rho + 1)).sum())


rows = pd.read_csv(TABLES / "levels200_n5000.csv")
if run := nutpie_run(partial(model, rows, True), chains=4, tune=500, draws=1000):
    fit = wb.regress(rows, "k ~ x + (1 | g)")
    theirs = summaries(run[1]["beta"])
    pairs = zip([*fit.coefficients, fit.spread], theirs + summaries(run[1]["spread"]), strict=True)
    gaps = [abs(a.mean - b.mean) / np.hypot(a.mcse, b.mcse) for a, b in pairs]
    report("random intercept against nutpie, in Monte Carlo errors", max(gaps), "3 means", most=4)

rng = np.random.default_rng(1)
ranks = []
groups = np.repeat(np.arange(15), 8)
for _ in range(300):
    *beta, sd = truth = [*rng.standard_normal(2), abs(rng.standard_normal())]
    design = np.column_stack([np.ones(len(groups)), rng.random(len(groups))])
    k = wb.YuleSimon(np.exp(design @ beta + rng.normal(0, sd, 15)[groups])).sample(seed=rng)
    found = sample_posterior(
        Rows.merge(k, design, groups=groups + 1.0), 1, "auto", RunLength(4, 400, 300), rng
    )
    ranks.append((np.dstack([found.draws, found.intercepts.spread]) < truth).mean(axis=(0, 1)))
coverage = (np.abs(np.array(ranks) - 0.5) < 0.475).mean(axis=0).round(3)
uniform = min(stats.kstest(own, "uniform").pvalue for own in np.transpose(ranks))
report("its ranks on data from the prior, least p", uniform, f"coverage {coverage}", 0.001)

for table in (TABLES / f"levels200_n{n}.csv" for n in (5000, 50_000)):
    call = ["regress", str(table), "--formula", "k ~ x + g", "--no-report", "--json"]
    seconds, ran = best_of(2, partial(subprocess.run, [*WORDFREQ, *call], capture_output=True))
    found = pd.DataFrame(json.loads(ran.stdout)["coefficients"])
    report(f"R-hat, {table.name}", found.rhat.max(), f"ESS {found.ess.min():,.0f}", most=1.01)
    print(f"       the whole command: {seconds:.1f} s", flush=True)
    if run := nutpie_run(partial(model, pd.read_csv(table), False), chains=4, tune=400, draws=1000):
        theirs = summaries(run[1]["beta"]) + summaries(run[1]["u"])
        worst = f"R-hat {max(s.rhat for s in theirs):.3f}, ESS {min(s.ess for s in theirs):,.0f}"
        print(f"       nutpie, compiled already: {run[0]:.1f} s; {worst}", flush=True)
sys.exit(bool(missed))
