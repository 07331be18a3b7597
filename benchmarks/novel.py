"""One novel: the sampler, the exact posterior, the bootstrap and the whole command, on Ulysses."""

import sys
import tempfile
from typing import Any

import numpy as np
from harness import (
    WORDFREQ,
    best_of,
    corpora_folder,
    missed,
    nutpie_rate,
    report,
    time_command,
    watch_command,
)
from scipy import stats

from wordfreq_bayes import Spectrum, YuleSimon, count
from wordfreq_bayes.settings import Prior
from wordfreq_bayes.stats.checks.goodness import ks_test
from wordfreq_bayes.stats.diagnostics import summarise
from wordfreq_bayes.stats.models.distribution import widest_gap
from wordfreq_bayes.stats.models.yule_simon import gibbs
from wordfreq_bayes.stats.models.yule_simon.fit import exact_posterior, fixed_point_mle
from wordfreq_bayes.stats.models.yule_simon.model import YuleSimonModel

corpora = corpora_folder(__doc__)
spectrum = count("ulysses", corpora=corpora).spectrum
k = np.repeat(spectrum.counts, spectrum.sizes.astype(int))
rng = np.random.default_rng(1)
prior = Prior()


def papers_loop() -> None:
    for rho in (0.2, 1.0, 5.0):
        for _ in range(10_000):
            w = -np.log(rng.beta(rho + 1, k))
            rho = rng.gamma(prior.shape + len(k), 1 / (prior.rate + w.sum()))


def over_distinct_counts(pm: Any) -> None:
    from pytensor.tensor import gammaln

    rho = pm.Gamma("rho", alpha=prior.shape, beta=prior.rate)
    shared = spectrum.types * (pm.math.log(rho) + gammaln(rho + 1))
    pm.Potential("k", shared - (spectrum.sizes * gammaln(spectrum.counts + rho + 1)).sum())


def word_by_word() -> None:
    model = YuleSimon(fixed_point_mle(spectrum).rho)
    for _ in range(999):
        # The cheapest way that we know to draw single words.
        p = np.exp(-rng.standard_exponential(len(k)) / model.rho)
        replicate = Spectrum(*np.unique(rng.geometric(p), return_counts=True))
        widest_gap(replicate, YuleSimon(fixed_point_mle(replicate).rho).sf)


loop, _ = best_of(1, papers_loop)
grouped, draws = best_of(
    5, lambda: gibbs.run_chains(gibbs.grouped, spectrum, prior, rng, chains=3, iterations=10_000)
)
report(
    "grouped sampler against the paper's loop", loop / grouped, f"{grouped:.2f} s, {loop:.1f} s", 50
)

ours = summarise(draws[:, 1000:]).ess / grouped
if theirs := nutpie_rate(over_distinct_counts, "rho", chains=3, tune=1000, draws=9000):
    report("effective draws a second against nutpie", ours / theirs, f"{ours:,.0f}, {theirs:,.0f}")

exact, _ = best_of(50, lambda: exact_posterior(Spectrum.from_counts(k), prior))
fit, _ = best_of(3, lambda: stats.fit(stats.yulesimon, k, {"alpha": (0.01, 20)}))
report(
    "exact posterior against scipy.stats.fit",
    fit / exact,
    f"{1000 * exact:.2f} ms, {fit:.2f} s",
    100,
)

bootstrap, _ = best_of(5, lambda: ks_test(YuleSimonModel(spectrum), rng))
singly, _ = best_of(2, word_by_word)
report(
    "999 replicates against word by word",
    singly / bootstrap,
    f"{bootstrap:.3f} s, {singly:.2f} s",
    10,
)

with tempfile.TemporaryDirectory() as folder:
    command = [*WORDFREQ, "analyze", "ulysses", "--corpora", corpora, "--out", folder]
    whole = time_command(command)
    report(
        "whole command, with checks, against the loop",
        loop / whole,
        f"{whole:.2f} s, {loop:.1f} s",
        10,
    )
    report("its memory in MB", watch_command(command).megabytes, "peak", most=400)
sys.exit(bool(missed))
