"""Batches of 1,000 and 10,000 texts of 100 kB, cut from the novels at random places."""

import random
import sys
import tempfile
from pathlib import Path

from harness import WORDFREQ, best_of, corpora_folder, missed, report, stories, watch_command

from wordfreq_bayes.settings import Prior
from wordfreq_bayes.sources.options import ReadOptions
from wordfreq_bayes.sources.read import read
from wordfreq_bayes.sources.resolve import resolve
from wordfreq_bayes.stats.models.yule_simon.fit import fit

TEXT_BYTES = 100_000

text = stories(corpora_folder(__doc__))
places = random.Random(1)
with tempfile.TemporaryDirectory() as scratch:
    per_text = {}
    for size in (1_000, 10_000):
        folder = Path(scratch, str(size))
        folder.mkdir()
        for number in range(size):
            start = text.index(b"\n", places.randrange(len(text) - 2 * TEXT_BYTES))
            (folder / f"{number}.txt").write_bytes(
                text[start : text.index(b"\n", start + TEXT_BYTES)]
            )
        run = watch_command([*WORDFREQ, "batch", folder, "--out", Path(scratch, f"report-{size}")])
        per_text[size] = run.seconds / size
        rate = f"{1 / per_text[size]:.0f} texts a second"
        print(f"{size:,} texts: {run.seconds:.1f} s, {rate}, {run.megabytes:.0f} MB of memory")
    detail = f"{1000 * per_text[10_000]:.1f} ms, {1000 * per_text[1_000]:.1f} ms"
    report(
        "time per text at 10,000 against 1,000",
        per_text[10_000] / per_text[1_000],
        detail,
        most=1.1,
    )

    files = sorted(folder.iterdir())[:300]
    options = ReadOptions()
    prior = Prior()
    reading, spectra = best_of(2, lambda: [read(resolve(file), options).spectrum for file in files])
    fitting, _ = best_of(2, lambda: [fit(s, prior) for s in spectra])
    detail = f"{1000 * fitting / len(files):.2f} ms, {1000 * reading / len(files):.1f} ms a text"
    report("statistics against reading and counting", fitting / reading, detail, most=1)
sys.exit(bool(missed))
