"""Forecasts of vocabulary on the novels of ELTeC, and the speed of the measures of richness."""

import argparse
import sys
from pathlib import Path

import numpy as np
from harness import best_of, missed, report
from lexicalrichness import LexicalRichness

import wordfreq_bayes as wb
from wordfreq_bayes.corpus import Passage
from wordfreq_bayes.features.growth.calibrate import sets_of_three, text_of
from wordfreq_bayes.settings import Settings
from wordfreq_bayes.stats.text import richness, windows

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("eltec", type=Path, help="the folder with eng/, fra/, hun/ and the metadata")
eltec = parser.parse_args().eltec
paths = sorted(eltec.glob("*/*.xz"))
languages = np.array([path.parent.name for path in paths])


def words_of(*files: Path) -> list[str]:
    order = text_of(files)
    return np.array(order.words, dtype=object)[order.between(0, order.tokens)].tolist()


def tried(words: list[str], part: int, as_list: bool) -> tuple[float, ...]:
    """The error, whether the interval holds, its width, and the error of the unseen share."""
    known = words[: len(words) // part]
    actual = len(set(words))
    source = {"data": wb.count(tokens=known)} if as_list else {"tokens": known}
    result = wb.growth(**source, at=len(words))
    seen = set(known)
    low, high = result.forecasts[0].interval
    types = result.forecasts[0].types
    unseen = np.mean([word not in seen for word in words[len(known) :]])
    misses = abs(types / actual - 1), abs(result.unseen_share / unseen - 1)
    return misses[0], low <= actual <= high, (high - low) / actual, misses[1]


novels = [words_of(path) for path in paths]
for as_list in (False, True):
    for part, most in ((2, 3), (4, 4.5), (10, 9), (50, None)):
        error, covered, width, unseen = 100 * np.array([tried(n, part, as_list) for n in novels]).T
        each = {code: covered[languages == code].mean() for code in np.unique(languages)}
        cover = ", ".join(f"{code} {share:.0f}%" for code, share in each.items())
        detail = f"cover {covered.mean():.1f}% ({cover}), width {width.mean():.1f}%"
        detail += (
            f", English error {error[languages == 'eng'].mean():.1f}%, unseen share off by "
            f"{unseen.mean():.0f}%"
        )
        if as_list or not most:
            print(
                f"       from 1/{part}, as {'a list' if as_list else 'text'}: "
                f"{error.mean():.2f}%; {detail}"
            )
            continue
        report(f"% error from 1/{part} of a novel", error.mean(), detail, most=most)
        report("its coverage's distance from 94.5%", abs(covered.mean() - 94.5), "", most=4.5)
        report("its least coverage of a language", min(each.values()), "", 84)
        if part == 4:
            report("its width in % of the vocabulary", width.mean(), "", most=28)

hits = []
for three in sets_of_three(eltec):
    for last in three:
        known = words_of(*(path for path in three if path != last))
        sequel = words_of(last)
        low, high = wb.growth(tokens=known, next=len(sequel)).next.interval
        hits.append(low <= len({*known, *sequel}) <= high)
report("next works that are covered", sum(hits), f"of {len(hits)}", 25)

english = [windows.at_length(text_of([p]), 10_000, Settings()) for p in paths if "eng" in p.parts]
correlation = np.corrcoef([(each.mean, each.types) for each in english], rowvar=False)[0, 1]
print(f"       ρ and types at 10,000 tokens: r = {correlation:.3f}")

words = novels[0]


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
