"""The test of the tail: how often it rejects the truth, and its speed against R's poweRlaw."""

import shutil
import subprocess
import sys
from functools import partial

import numpy as np
from harness import best_of, missed, report, shared_folder

import wordfreq_bayes as wb
from wordfreq_bayes.stats.checks import tail
from wordfreq_bayes.stats.models.distribution import SEARCHED_REPLICATES
from wordfreq_bayes.system.workers import available_cores, map_in_order

MOBY = shared_folder(__doc__) / "tables/moby-counts.txt"
SAMPLES = 1000  # fewer cannot tell 2% from 4%


def tested(counts: np.ndarray, rng: np.random.Generator) -> tail.TailScan:
    spectrum = wb.Spectrum.from_counts(counts)
    return tail.tested(tail.scan(spectrum, 1, rng), spectrum, 1, rng)


if shutil.which("Rscript"):
    seconds, found = best_of(2, partial(tested, np.loadtxt(MOBY), np.random.default_rng(1)))
    script = (
        f"library(poweRlaw); m <- displ$new(scan('{MOBY}')); m$setXmin(estimate_xmin(m));"
        f"t <- system.time(b <- bootstrap_p(m, no_of_sims = {SEARCHED_REPLICATES}, seed = 1));"
        "cat(t[['elapsed']], b$p)"
    )
    printed = subprocess.run(["Rscript", "-e", script], capture_output=True, check=True).stdout
    theirs, p = map(float, printed.split())
    detail = (
        f"{seconds:.1f} s for two models, {theirs:.0f} s for one; p = {found.zeta.p_value}, {p:.2f}"
    )
    report("against poweRlaw's bootstrap_p", theirs / seconds, detail, 20)
else:
    print("R is not installed, so the comparison with poweRlaw is skipped.")


def is_rejected(law: str, seed: int) -> bool:
    rng = np.random.default_rng(seed)
    if law == "zeta":
        return tested(rng.zipf(2.2, 1000), rng).zeta.p_value <= 0.05
    return tested(wb.YuleSimon(1.2).sample(1000, rng), rng).best.p_value <= 0.05


for law in ("Yule–Simon", "zeta"):
    share = np.mean([*map_in_order(partial(is_rejected, law), range(SAMPLES), available_cores())])
    detail = f"of {SAMPLES:,}, ± {100 * (share * (1 - share) / SAMPLES) ** 0.5:.1f}"
    report(f"% of true {law} samples rejected", 100 * share, detail, least=2, most=9)
sys.exit(bool(missed))
