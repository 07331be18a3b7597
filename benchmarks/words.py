"""How long `keywords` and `find` take, and how often a guessed lemma is right."""

import lzma
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from harness import WORDFREQ, missed, report, shared_folder, time_command, watch_command

from wordfreq_bayes.sources.words.tokenize import Tokenizer

COPIES = 10
SHORT_TEXTS = 100_000
WORDS_A_ROW = 75
COUNT_VECTORIZER = """
import lzma, pathlib, sys
from sklearn.feature_extraction.text import CountVectorizer
files = sorted(pathlib.Path(sys.argv[1]).iterdir())
CountVectorizer().fit_transform(lzma.decompress(file.read_bytes()).decode() for file in files)
"""


def keywords(folder: Path, metadata: Path) -> list[object]:
    groups = ["--by", "author-gender", "--author", "author-name"]
    return [*WORDFREQ, "keywords", folder, "--metadata", metadata, *groups, "--no-report"]


def the_novels(novels: Path, metadata: Path, scratch: Path) -> None:
    baseline = time_command([sys.executable, "-c", COUNT_VECTORIZER, novels])
    ours = time_command(keywords(novels, metadata))
    detail = f"{baseline:.1f} s, {ours:.1f} s"
    report("CountVectorizer against keywords", baseline / ours, detail, least=2)
    memory = watch_command(keywords(novels, metadata)).megabytes
    report("its memory in MB", memory, "peak", most=1000)

    rows = pd.read_csv(metadata, sep="\t")
    copies = [rows.assign(filename=f"{copy}/" + rows["filename"]) for copy in range(COPIES)]
    pd.concat(copies).to_csv(scratch / "ten.csv", index=False)
    for copy in range(COPIES):
        shutil.copytree(novels, scratch / "ten" / str(copy), copy_function=shutil.copyfile)
    run = watch_command(keywords(scratch / "ten", scratch / "ten.csv"))
    detail = f"{run.seconds:.1f} s, {run.megabytes:.0f} MB"
    report("ten times as many", run.seconds / ours, detail, most=12)

    counting = time_command([*WORDFREQ, "count", novels])
    finding = time_command([*WORDFREQ, "find", "presentiment", novels, "--no-report"])
    report("find against count", finding / counting, f"{finding:.1f} s, {counting:.1f} s", most=2)


def short_texts(novels: Path, scratch: Path) -> None:
    rng = np.random.default_rng(1)
    files = sorted(novels.iterdir())
    passages = []
    for file in files:
        words = lzma.decompress(file.read_bytes()).decode().split()
        starts = rng.integers(len(words) - WORDS_A_ROW, size=SHORT_TEXTS // len(files) + 1)
        passages += [" ".join(words[start : start + WORDS_A_ROW]) for start in starts]
    labels = rng.choice([*"ab"], SHORT_TEXTS)
    table = scratch / "short.csv"
    pd.DataFrame({"text": passages[:SHORT_TEXTS], "label": labels}).to_csv(table, index=False)
    run = watch_command([*WORDFREQ, "keywords", table, "--by", "label", "--no-report"])
    what = f"memory for {SHORT_TEXTS:,} short texts in MB"
    report(what, run.megabytes, f"{run.seconds:.1f} s", most=1000)


def lemmas(treebank: Path) -> None:
    """Of the treebank's words that are all letters, whatever their case."""
    rows = [line.split("\t") for line in treebank.read_text("utf-8").splitlines()]
    words = [row[1:3] for row in rows if row[0].isdigit() and row[1].isalpha() and row[2] != "_"]
    tokenizer = Tokenizer(lemmas_of="en")
    right = np.mean([tokenizer.tokenize(form) == [lemma.lower()] for form, lemma in words])
    unchanged = np.mean([form.lower() == lemma.lower() for form, lemma in words])
    detail = f"of {len(words):,} words, of which {unchanged:.1%} are their own lemma"
    report("lemmas guessed right, %", 100 * right, detail)


def main() -> None:
    shared = shared_folder(__doc__)
    lemmas(shared / "annotated/ewt-weblogs.conllu")
    with tempfile.TemporaryDirectory() as scratch:
        the_novels(shared / "eltec/eng", shared / "eltec/eng-metadata.tsv", Path(scratch))
        short_texts(shared / "eltec/eng", Path(scratch))
    sys.exit(bool(missed))


if __name__ == "__main__":
    main()
