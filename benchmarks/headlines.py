"""What `analyze` says of texts of each genre: their place among the novels, and a tail exponent."""

import lzma
import re
from collections import Counter
from collections.abc import Iterable

import pandas as pd
from harness import shared_folder

import wordfreq_bayes as wb

SHARED = shared_folder(__doc__)
SHORT_RUN = {"iterations": 1100, "burn_in": 100}
PASSAGE_WORDS = 1000
SAMPLES = 100
ITEMS = 3000


def novel_passages() -> Iterable[str]:
    for path in sorted((SHARED / "eltec/eng").iterdir()):
        yield " ".join(lzma.decompress(path.read_bytes()).decode().split()[:PASSAGE_WORDS])


def weblogs() -> Iterable[str]:
    corpus = (SHARED / "annotated/ewt-weblogs.conllu").read_text("utf-8")
    for document in corpus.split("# newdoc")[1:]:
        yield " ".join(re.findall(r"(?m)^# text = (.*)", document))


def tally(genre: str, results: Iterable[wb.Analysis]) -> None:
    counted: Counter[str] = Counter()
    for result in results:
        counted["in all"] += 1
        counted["fit the model"] += result.fit.holds_in_the_tail
        counted["get a tail exponent"] += result.gives_tail_exponent
        if result.standing:
            counted[result.standing.place] += 1
    print(f"{genre}: {', '.join(f'{count} {what}' for what, count in counted.items())}", flush=True)


news = pd.read_csv(SHARED / "genres/graded-news.csv.xz")
genres = {
    "addresses": pd.read_json(SHARED / "genres/addresses.jsonl.xz", lines=True)["text"],
    "advanced news": news.loc[news["level"] == "advanced", "text"],
    "weblogs": weblogs(),
    "openings of novels": novel_passages(),
}
for genre, texts in genres.items():
    tally(genre, (wb.analyze(text=text, **SHORT_RUN) for text in texts))
samples = (wb.YuleSimon(1).sample(ITEMS, seed) for seed in range(SAMPLES))
tally("Yule–Simon samples", (wb.analyze(counts, **SHORT_RUN) for counts in samples))
