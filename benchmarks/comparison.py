"""Comparisons on the novels of ELTeC: how often they are right, and how long they take."""

import argparse
import shutil
import sys
import tempfile
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd
from harness import WORDFREQ, best_of, missed, report, time_command, watch_command

import wordfreq_bayes as wb
from wordfreq_bayes.corpus import Order, Passage
from wordfreq_bayes.settings import Settings
from wordfreq_bayes.sources.options import ReadOptions
from wordfreq_bayes.sources.read import read
from wordfreq_bayes.sources.resolve import resolve
from wordfreq_bayes.stats.checks.stability import along, usual_stretch
from wordfreq_bayes.stats.text import groups, windows
from wordfreq_bayes.stats.text.windows import welch_interval

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("eltec", type=Path, help="the folder with eng/, fra/, hun/ and the metadata")
eltec = parser.parse_args().eltec
rng = np.random.default_rng(1)
metadata = eltec / "eng-metadata.tsv"
FORMULA = "~ `time-slot` + (1 | `author-name`)"


def tokens_of(path: Path) -> np.ndarray:
    order = read(resolve(path), ReadOptions(), np.inf).order
    return order.between(0, order.tokens)


def as_text(tokens: np.ndarray) -> Order:
    order = Order(np.inf)
    order.add(Passage([str(word) for word in range(tokens.max() + 1)], tokens))
    return order


def contest(a: np.ndarray, b: np.ndarray) -> tuple[float, bool]:
    """As `compare` sets two texts against each other: the difference, and whether it is clear."""
    first, second = (windows.at_length(as_text(t), min(len(a), len(b)), Settings()) for t in (a, b))
    lower, upper = welch_interval(first, second, windows.FREEDOM)
    return first.mean - second.mean, lower > 0 or upper < 0


def piece(tokens: np.ndarray, size: int) -> np.ndarray:
    start = rng.integers(len(tokens) - size + 1)
    return tokens[start : start + size]


novels = {
    language: [tokens_of(path) for path in sorted((eltec / language).iterdir())]
    for language in ("eng", "fra", "hun")
}
every = [novel for each in novels.values() for novel in each]
pairs = {
    "a novel and a quarter of it": [(t, piece(t, len(t) // 4)) for t in every for _ in range(4)],
    "its two halves": [np.array_split(t, 2) for t in every],
    "two novels": [pair for each in novels.values() for pair in pairwise(each)],
}
bounds = {"most": 8}, {"most": 20}, {"least": 50}
for (name, cases), bound in zip(pairs.items(), bounds, strict=True):
    gaps, clear = np.array([contest(*case) for case in cases]).T
    detail = f"{len(cases)} pairs, average difference {gaps.mean():.4f}"
    report(f"% called clear, {name}", 100 * clear.mean(), detail, **bound)
    if "quarter" in name:
        report("their average difference × 1,000", 1000 * abs(gaps.mean()), detail, most=15)

for name, texts, bound in (
    ("shuffled", [rng.permutation(t) for t in every for _ in range(4)], {"most": 7.5}),
    ("as written", every, {"least": 50}),
):
    varies = [along(as_text(t), usual_stretch(len(t)), 1, rng).varies for t in texts]
    report(f"% of novels said to vary, {name}", 100 * np.mean(varies), f"of {len(texts)}", **bound)

frame = wb.compare(eltec / "eng", metadata=metadata, jobs=2).to_frame()
authors, _ = pd.factorize(frame["author-name"])
y, se = frame[["mean", "se"]].to_numpy().T
periods = pd.factorize(frame["time-slot"].groupby(authors).first())[0]
clear = []
differ = []
for _ in range(400):
    design = np.eye(4)[rng.permutation(periods)[authors]]
    means = groups.posterior(y, se, design, authors, rng).beta
    a, b = np.triu_indices(4, 1)
    lower, upper = np.quantile(means[:, a] - means[:, b], [0.025, 0.975], axis=0)
    clear.append(np.mean((lower > 0) | (upper < 0)))
    differ.append(groups.chance_of_no_difference(means) < 0.05)
report("% of pairs of groups clear, labels shuffled", 100 * np.mean(clear), "400 shuffles", most=7)
report("% of those headlines that see a difference", 100 * np.mean(differ), "400 shuffles", most=7)

gaps = []
clear = []
whole, short = (
    [windows.at_length(as_text(t), 10_000, Settings()) for t in texts]
    for texts in (novels["eng"], [piece(t, 12_000) for t in novels["eng"]])
)
for _ in range(200):
    is_cut = rng.permutation(authors.max() + 1)[authors] % 2
    y, se = np.array(
        [((w, s)[c].mean, (w, s)[c].se) for w, s, c in zip(whole, short, is_cut, strict=True)]
    ).T
    effect = groups.posterior(y, se, np.c_[np.ones(len(y)), is_cut], authors, rng).beta[:, 1]
    gaps.append(effect.mean())
    clear.append(not 0.025 < np.mean(effect > 0) < 0.975)
detail = f"200 splits, average effect {np.mean(gaps):.4f}"
report("% clear, whole novels against pieces of others", 100 * np.mean(clear), detail, most=8)

with tempfile.TemporaryDirectory() as scratch:

    def afresh(*command: object) -> list[object]:
        return [*WORDFREQ, *command, "--out", tempfile.mkdtemp(dir=scratch)]

    asked = ["--by", "time-slot", "--formula", FORMULA]
    batch, _ = best_of(3, lambda: time_command(afresh("batch", eltec / "eng"), 1))
    command = "compare", eltec / "eng", "--metadata", metadata, *asked
    ours, _ = best_of(3, lambda: time_command(afresh(*command), 1))
    report(
        "99 novels in groups against batch", ours / batch, f"{ours:.1f} s, {batch:.1f} s", most=2
    )
    report("its memory in MB", watch_command(afresh(*command)).megabytes, "peak", most=1000)

    rows = pd.read_csv(metadata, sep="\t")
    copies = [rows.assign(filename=f"{copy}/" + rows["filename"]) for copy in range(10)]
    pd.concat(copies).to_csv(Path(scratch, "ten.csv"), index=False)
    for copy in range(10):
        shutil.copytree(
            eltec / "eng", Path(scratch, "ten", str(copy)), copy_function=shutil.copyfile
        )
    run = watch_command(
        afresh("compare", Path(scratch, "ten"), "--metadata", Path(scratch, "ten.csv"), *asked)
    )
    detail = f"{run.seconds:.1f} s, {run.megabytes:.0f} MB"
    report("ten times as many", run.seconds / ours, detail, most=11)
sys.exit(bool(missed))
