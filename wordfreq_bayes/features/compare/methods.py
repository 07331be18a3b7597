"""A paragraph of methods, ready to paste into a paper."""

from typing import TYPE_CHECKING

from ... import __version__
from ...report.numbers import listed
from ..common.facts import prior_in_words
from ..common.richness import MEASURES
from ..common.wording import nouns, of_the_cut, of_the_subset
from . import wording

if TYPE_CHECKING:
    from .result import Comparison


def paragraph(result: "Comparison") -> str:
    noun = nouns(result.items).source
    measures = listed([MEASURES[answer.name].name for answer in result.measures])
    sentences = [
        f"We compared {len(result.texts):,} {noun}s by {measures} with wordfreq-bayes "
        f"{__version__}."
    ]
    sentences.append(of_the_subset(result.subset))
    if result.left_out:
        sentences.append(f"We left out {len(result.left_out):,} more.")
    sentences += [
        "ρ is the posterior mean of the Yule–Simon parameter (Leisen, Rossini and Villa, 2016), "
        f"under the prior {prior_in_words(result.settings.prior)}.",
        of_the_cut(result.settings.min_count),
        _length(result),
    ]
    if result.measure == "mattr":
        sentences.append(f"MATTR's window was {result.settings.window:,} tokens.")
    reported = wording.as_reported(result)
    if reported.formula:
        sentences.append(
            f"With the {noun} as the unit, we fitted the normal linear model {reported.formula} to "
            f"each measure (seed {result.settings.seed}). {wording.model(result)}"
        )
    if reported is not result:
        sentences.append("The formula's last term was added after a look at the data.")
    sentences += [
        "We call a difference clear if its 95% interval leaves out 0.",
        wording.findings(result)[0],
    ]
    return " ".join(filter(None, sentences))


def _length(result: "Comparison") -> str:
    if result.method == "windows":
        return (
            f"Each text's figure is its average over continuous windows of {result.tokens:,} "
            "tokens, and its interval comes from a jackknife over the text's fifths."
        )
    if result.method == "thinning":
        return f"Each was thinned to a total of {result.tokens:,} by repeated random draws."
    return "Each was taken whole."
