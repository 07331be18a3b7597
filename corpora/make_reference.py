"""Make eltec.json again. Give the folder that has the English novels of ELTeC in eng/."""

import json
import math
import sys
from pathlib import Path
from typing import Any

from wordfreq_bayes.corpus import Corpus
from wordfreq_bayes.features.common.richness import richness_of
from wordfreq_bayes.settings import Settings
from wordfreq_bayes.sources.options import ReadOptions
from wordfreq_bayes.sources.read import read
from wordfreq_bayes.sources.resolve import resolve
from wordfreq_bayes.stats.text import windows

LENGTHS = (250, 1000, 3000, 10_000)
MEASURES = ("mattr", "mtld", "hdd", "yule_k")
DECIMALS = 4
CREDIT = (
    "Computed from the English novels of the European Literary Text Collection (ELTeC), "
    "COST Action CA16204. Its texts are in the public domain, and its metadata are CC BY 4.0."
)


def at_each_length(measure: str, novels: list[Corpus]) -> dict[str, list[float]]:
    def figure(novel: Corpus, length: int) -> float:
        return round(windows.at_length(novel.order, length, Settings(), measure).mean, DECIMALS)

    return {str(length): [figure(novel, length) for novel in novels] for length in LENGTHS}


def reference_figures(eltec: Path) -> dict[str, Any]:
    paths = sorted((eltec / "eng").iterdir())
    novels = [read(resolve([path]), ReadOptions(), math.inf) for path in paths]
    richness = [richness_of(novel) for novel in novels]
    return {
        "format": 1,
        "credit": CREDIT,
        "novels": [novel.name for novel in novels],
        "rho": at_each_length("rho", novels),
        "types": at_each_length("types", novels),
        "richness": {
            name: [round(getattr(measures, name), DECIMALS) for measures in richness]
            for name in MEASURES
        },
    }


if __name__ == "__main__":
    figures = reference_figures(Path(sys.argv[1]))
    lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in figures.items()]
    Path(__file__).with_name("eltec.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
