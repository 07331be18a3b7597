"""The test of the tail: how often it rejects the truth, and its speed against R's poweRlaw."""

import shutil
import subprocess
import sys
from functools import partial

import numpy as np
from harness import best_of, missed, report, shared_folder

import wordfreq_bayes as wb
from wordfreq_bayes.stats.checks import tail
from wordfreq_bayes.stats.checks.goodness import SEARCHED_REPLICATES

MOBY = shared_folder(__doc__) / "tables/moby-counts.txt"
rng = np.random.default_rng(1)


def tested(counts: np.ndarray) -> tail.TailScan:
    spectrum = wb.Spectrum.from_counts(counts)
    return tail.tested(tail.scan(spectrum, 1, rng), spectrum, 1, rng)


if shutil.which("Rscript"):
    seconds, found = best_of(2, partial(tested, np.loadtxt(MOBY)))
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

SAMPLES = 200
for name, draw, p_value in (
    ("Yule–Simon", lambda: wb.YuleSimon(1.2).sample(1000, rng), lambda scan: scan.best.p_value),
    ("zeta", lambda: rng.zipf(2.2, 1000), lambda scan: scan.zeta.p_value),
):
    rejected = 100 * np.mean([p_value(tested(draw())) <= 0.05 for _ in range(SAMPLES)])
    report(f"% of true {name} samples rejected", rejected, f"of {SAMPLES}", least=2, most=9)
sys.exit(bool(missed))
