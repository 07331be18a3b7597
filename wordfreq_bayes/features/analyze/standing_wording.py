"""A text's standing among the reference novels, in plain words."""

from statistics import median

from ...report.numbers import listed, number, span
from ...report.table import Table
from ..common.richness import MEASURES
from .result import Standing

_HEADLINES = {
    "rich": "A rich vocabulary, by {measures} alike.",
    "usual": "A vocabulary of usual richness, by {measures}.",
    "plain": "A plain vocabulary, by {measures} alike.",
    "perhaps rich": "Perhaps a rich vocabulary, by {measures}, but {doubt}.",
    "perhaps plain": "Perhaps a plain vocabulary, by {measures}, but {doubt}.",
    "mixed": "The measures of richness disagree, so this is not simply a rich or plain vocabulary.",
}
_DECIMALS = {"rho": 2, "types": 0, "mtld": 1}
_MEANINGS = (
    "ρ is high where many of the words are rare, vocabulary size counts the distinct words, and "
    "MTLD is high where words are seldom repeated close together."
)


def headline(standing: Standing) -> str:
    measures = listed([MEASURES[measure].name for measure in standing.measures])
    if "mtld" in standing.measures:
        doubt = "the text is too short or uneven to be sure"
    else:
        doubt = "there is no MTLD to confirm it"
    return _HEADLINES[standing.place].format(measures=measures, doubt=doubt)


def ranks(standing: Standing) -> str:
    by_others = [
        f"above {rank.above} by {MEASURES[measure].name}"
        for measure, rank in standing.measures.items()
        if measure != "rho"
    ]
    by_rho = (
        f"above {standing.above} of {standing.novels} English novels by {label('rho', standing)}"
    )
    text = f"It ranks {listed([by_rho, *by_others])}."
    if standing.place == "mixed":
        text += f" {_MEANINGS}"
    if standing.is_rough:
        text += " At so short a length these places are rough."
    return text


def table(standing: Standing) -> Table:
    rows = []
    for measure, rank in standing.measures.items():
        decimals = _DECIMALS[measure]
        row = [
            label(measure, standing),
            number(rank.value, decimals),
            number(median(rank.theirs), decimals),
            span((min(rank.theirs), max(rank.theirs)), decimals),
            f"{rank.above} of {standing.novels}",
        ]
        rows.append(row)
    return Table(["Measure", "Here", "Median novel", "All novels", "Above"], rows, name="standing")


def label(measure: str, standing: Standing) -> str:
    name = MEASURES[measure].name
    if measure == "mtld":
        return f"{name} of the whole text"
    return f"{name} at {standing.tokens:,} tokens"


def yardstick(standing: Standing) -> str:
    return (
        f"{_MEANINGS} The first two move with a text's length, so they are averaged over windows "
        f"of {standing.tokens:,} tokens. The novels are of 1840 to 1920."
    )
