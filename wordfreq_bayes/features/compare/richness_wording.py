"""What a comparison says of its measures together."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...report.numbers import listed
from ..common.richness import MEASURES
from .agreement import RICHNESS, Agreement

if TYPE_CHECKING:
    from .result import Comparison

FINDINGS = {
    "differs": "clear difference",
    "alike": "no clear difference",
    "rises": "clearly rises",
    "falls": "clearly falls",
    "curves": "clearly changes",
    "unclear": "no clear trend",
    "cannot tell": "cannot tell",
}


def together(result: "Comparison") -> str:
    """A sentence that can follow "At 1,000 tokens each,". Empty if there is no verdict."""
    agreement = result.agreement
    if agreement is None:
        return ""
    verdict = _verdict(result, agreement)
    if agreement.pairs == 1 or agreement.verdict == "none":
        return verdict
    return (
        f"{verdict} Of all {agreement.pairs:,} pairs, that one has the widest clear gap in "
        f"{_names([agreement.chosen_by])}."
    )


def _verdict(result: "Comparison", agreement: Agreement) -> str:
    is_trend = not result.groups and result.by is not None
    if agreement.verdict == "none":
        return f"none of {_names(agreement.unclear)} shows a clear {_what(is_trend)}."
    if agreement.richer:
        return f"{_names(RICHNESS)} agree: {_richer(result, agreement, is_trend)}."

    if agreement.verdict == "agree" and agreement.pairs == 1 and result.measure == "rho":
        return "vocabulary size agrees, but MTLD was not measured."

    moves, where = _moves(result, agreement, is_trend)
    if agreement.verdict == "disagree":
        return f"the measures disagree: {moves[0]} {where}, while {moves[1]}."
    if agreement.verdict == "agree":
        return f"{moves[0]} {where}, but MTLD was not measured."
    unclear = f"{_says(agreement.unclear, 'shows', 'show')} no clear {_what(is_trend)}"
    clear = [*agreement.higher, *agreement.lower]
    if agreement.pairs > 1 or result.measure not in clear:
        return f"the measures agree only in part: {moves[0]} {where}, while {unclear}."
    clear.remove(result.measure)  # the headline has just said which way it points
    if clear:
        unclear = f"{_says(clear, 'points', 'point')} the same way, but {unclear}"
    return f"the measures agree only in part: {unclear}."


def reservation(result: "Comparison") -> str:
    """What keeps the result from being read as one of richness."""
    agreement = result.agreement
    sentences = []
    if agreement and agreement.verdict == "disagree":
        sentences.append("So the vocabulary cannot simply be called richer or plainer.")
    if agreement and agreement.verdict == "partly":
        sentences.append(
            "That is not enough to call the vocabulary richer or plainer. The more tests are "
            "made, the likelier it is that one comes out clear by chance."
        )
    if agreement and agreement.pairs > 1 and agreement.opposed_pairs:
        sentences.append(
            f"In {agreement.opposed_pairs:,} of the {agreement.pairs:,} pairs, one measure is "
            "clearly higher and another clearly lower."
        )
    return " ".join(sentences)


def meanings(result: "Comparison") -> str:
    sentences = [f"{MEASURES[answer.name].meaning}." for answer in result.measures]
    return " ".join(sentences).replace("100 running", f"{result.settings.window:,} running")


def _names(measures: Sequence[str]) -> str:
    return listed([MEASURES[name].name for name in measures])


def _what(is_trend: bool) -> str:
    return "trend" if is_trend else "difference"


def _moves(result: "Comparison", agreement: Agreement, is_trend: bool) -> tuple[list[str], str]:
    """Such as "ρ clearly falls" and "MTLD clearly rises", and then "with year". ρ comes first."""
    up = agreement.higher
    down = agreement.lower
    leads_down = "rho" in down or not up
    if is_trend:
        moves = [_says(up, "clearly rises", "clearly rise")]
        moves.insert(0 if leads_down else 1, _says(down, "clearly falls", "clearly fall"))
        return [move for move in moves if move], f"with {result.by}"
    first, second = (down, up) if leads_down else (up, down)
    moves = [
        _says(first, "is clearly higher", "are clearly higher"),
        _says(second, "is clearly lower", "are clearly lower"),
    ]
    return moves, _in_one_than_the_other(result, agreement, is_a=not leads_down)


def _says(measures: Sequence[str], of_one: str, of_several: str) -> str:
    if not measures:
        return ""
    return f"{_names(measures)} {of_one if len(measures) == 1 else of_several}"


def _richer(result: "Comparison", agreement: Agreement, is_trend: bool) -> str:
    is_a = bool(agreement.higher)
    if is_trend:
        return f"the vocabulary grows {'richer' if is_a else 'plainer'} with {result.by}"
    return f"the vocabulary is richer {_in_one_than_the_other(result, agreement, is_a)}"


def _in_one_than_the_other(result: "Comparison", agreement: Agreement, is_a: bool) -> str:
    one, other = (agreement.a, agreement.b) if is_a else (agreement.b, agreement.a)
    return f"in {_shown(result, one)} than in {_shown(result, other)}"


def _shown(result: "Comparison", name: str) -> str:
    """A group by its name, and a text by its title."""
    if result.by:
        return name
    return next(text.title for text in result.texts if text.name == name)
