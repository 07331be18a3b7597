"""What was found of a word, in sentences."""

from typing import TYPE_CHECKING

from ... import __version__
from ...report.numbers import p_value, significant, some_of
from ...report.table import shortened
from ..common.words.evidence import PER_MILLION
from ..common.words.texts import STRETCHES
from ..common.words.wording import as_rate, how_read, of_stretches, of_the_rate

if TYPE_CHECKING:
    from .result import Occurrences


def the_query(result: "Occurrences") -> str:
    return f"“{shortened(result.query, 60)}”"


def rate_span(interval: tuple[float, float]) -> str:
    return " to ".join(map(as_rate, interval))


def headline(result: "Occurrences") -> str:
    within = f"in {result.tokens:,} tokens"
    if not result.count:
        return f"{the_query(result)} does not occur {within}.{result.resembles}"
    times = "once" if result.count == 1 else f"{result.count:,} times"
    kind = "average rate" if result.unit in ("author", "text") else "rate"
    rate = f"Its {kind} is {as_rate(result.rate)} a million"
    if result.interval:
        rate += f" (95% interval {rate_span(result.interval)})"
    return f"{the_query(result)} occurs {times} {within}. {rate}."


def of_the_groups(result: "Occurrences") -> str:
    if not result.count or len(result.groups) < 2:
        return ""
    if trend := result.trend:
        test = f"z = {significant(trend.z, 2)}, p {_p(trend.p_value)}"
        if not trend.clear:
            return f"It shows no clear rise or fall with {result.by} ({test})."
        return f"It clearly {'rises' if trend.z > 0 else 'falls'} with {result.by} ({test})."
    if result.difference:
        return _of_two_groups(result)
    lowest, *_, highest = sorted(result.groups, key=lambda group: group.rate)
    return (
        f"By {result.by}, it runs from {as_rate(lowest.rate)} in {lowest.name} to "
        f"{as_rate(highest.rate)} in {highest.name}. No difference was tested; --where can "
        "choose two groups for that."
    )


def of_lone_texts(result: "Occurrences") -> str:
    """What a clear difference is about, where a group is one text."""
    cut = [group.name for group in result.groups if group.unit == "stretch"]
    return of_stretches(cut) if cut and result.difference and result.difference.clear else ""


def _of_two_groups(result: "Occurrences") -> str:
    difference = result.difference
    assert difference
    first, second = result.groups
    lower, higher = sorted(result.groups, key=lambda group: group.rate)
    finding = f"It is clearly commoner in {higher.name} than in {lower.name}."
    if not difference.clear:
        finding = f"There is no clear difference between {first.name} and {second.name}."
    if not lower.count:
        return f"{finding} It never occurs in {lower.name} (p {_p(difference.p_value)})."
    low, high = map(significant, difference.interval)
    return (
        f"{finding} The rate in {first.name} is {significant(difference.ratio)} times that in "
        f"{second.name} (95% interval {low} to {high})."
    )


def _p(value: float) -> str:
    written = p_value(value)
    return written if written.startswith("<") else f"= {written}"


def of_the_forms(result: "Occurrences") -> str:
    if not set(result.query) & set("*|") or not result.forms:
        return ""
    forms = [f"{shortened(each.form, 40)} ({each.count:,})" for each in result.forms]
    return f"It stands for {some_of(forms, 6)}."


def of_the_spread(result: "Occurrences") -> str:
    if result.dp is None:
        return ""
    scale = "where 0 is evenly spread and 1 is all in one place"
    if len(result.texts) == 1:
        stretches = min(STRETCHES, result.tokens)
        return f"Over {stretches} stretches of the text its DP is {result.dp:.2f}, {scale}."
    return (
        f"It is in {result.texts_with:,} of the {len(result.texts):,} texts. Its DP is "
        f"{result.dp:.2f}, {scale}."
    )


def of_the_interval(result: "Occurrences") -> str:
    if not result.count:
        return ""
    if result.unit is None:
        return "There is no interval, since nothing here shows how the rate varies."
    if result.unit == "stretch":
        return "The interval comes from how the rate varies within the text."
    unit = result.author if result.unit == "author" else "text"
    plain_rate = as_rate(PER_MILLION * result.count / result.tokens)
    return (
        "In the average a long text counts for no more than a usual one, and the interval comes "
        f"from how much one {unit} differs from the next. Over all tokens alike the rate is "
        f"{plain_rate}."
    )


def methods(result: "Occurrences") -> str:
    sentences = [
        f"We counted {the_query(result)} with wordfreq-bayes {__version__}.",
        how_read(result.sources),
        headline(result).removesuffix(result.resembles),
    ]
    if result.unit:
        units = {result.unit, *(group.unit for group in result.groups)}
        sentences.append(of_the_rate(units, result.author))
        sentences.append(
            "Its interval is that of a gamma distribution with the jackknife's variance between "
            "the units, or Poisson's if that is larger. Dispersion is Gries' DP."
        )
    if result.trend or result.difference:
        sentences.append(of_the_groups(result))
    return " ".join(filter(None, sentences))
