"""The measures of richness on the novels of ELTeC, and their speed."""

import argparse
import math
import sys
from pathlib import Path

import numpy as np
from harness import best_of, missed, report
from lexicalrichness import LexicalRichness

import wordfreq_bayes as wb
from wordfreq_bayes.corpus import Order, Passage
from wordfreq_bayes.settings import Settings
from wordfreq_bayes.sources.options import ReadOptions
from wordfreq_bayes.sources.read import read
from wordfreq_bayes.sources.resolve import resolve
from wordfreq_bayes.stats.text import richness, windows

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("eltec", type=Path, help="the folder with eng/")
eltec = parser.parse_args().eltec
paths = sorted(eltec.glob("eng/*.xz"))


def text_of(path: Path) -> Order:
    return read(resolve(path), ReadOptions(), math.inf).order


english = [windows.at_length(text_of(path), 10_000, Settings()) for path in paths]
correlation = np.corrcoef([(each.mean, each.types) for each in english], rowvar=False)[0, 1]
print(f"       ρ and types at 10,000 tokens: r = {correlation:.3f}")

novel = text_of(paths[0]).whole()
words = [novel.words[number] for number in novel.tokens]


def theirs() -> None:
    text = LexicalRichness(words, preprocessor=None, tokenizer=None)
    _ = text.ttr, text.mattr(100), text.mtld(0.72), text.hdd(42), text.yulek


def ours() -> None:
    tokens = Passage.of(words).tokens
    richness.of(wb.Spectrum.from_counts(np.bincount(tokens)), tokens)


slow, _ = best_of(2, theirs)
fast, _ = best_of(5, ours)
report("richness against LexicalRichness", slow / fast, f"{fast:.3f} s, {slow:.2f} s", 10)
sys.exit(bool(missed))
