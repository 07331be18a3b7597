"""A vocabulary's growth in words: as a report of its own, and as a section of another."""

from functools import partial
from typing import TYPE_CHECKING

from ...report.exports import frame_csv
from ...report.numbers import number, percent, span
from ...report.section import Brief, Paragraph, Plot, Report, Section
from ...report.table import Table, to_csv
from ..common.facts import source_facts, translated
from ..common.wording import nouns
from . import methods, plots
from .wording import basis, length

if TYPE_CHECKING:
    from .result import Forecast, Growth

_METHODS = {
    "stretches": "The forecast extends the growth over 16 continuous stretches of the text.",
    "counts": "With no order to go by, the forecast extends the growth that the counts would give "
    "in a random order.",
    "sample": "The forecast extends the growth that the counts would give in a random order, and "
    "supposes that collecting goes on in the same way.",
}
_USUAL_CAUSES = {
    "below": "The usual cause of so wide a miss is that the second half repeats the first, as "
    "when texts are there twice or in two versions.",
    "above": "The usual cause of so wide a miss is that the second half is of another kind than "
    "the first, such as another subject, author or language.",
}


def describe(result: "Growth") -> Report:
    source = result.source
    size = f"{result.types:,} distinct {source['items']} in {length(result, result.tokens)}"
    trust = [Brief(_method(result)), Brief(_supposition(result)), Brief(_backtest(result))]
    return Report(
        title=source["title"],
        subtitle=size,
        opening=f"{source['title']}: {size}\nRead as {source['read_as']}.",
        sections=[
            _finding(result),
            Section("So far, and ahead", [_plot(result), Brief(_table(result))]),
            Section("Can it be trusted?", trust),
        ],
        document=result.to_dict,
        files=partial(_files, result),
        facts=[*source_facts(source), ("Method", result.method), ("Seed", str(result.seed))],
        warnings=result.warnings,
        methods=methods.paragraph(result),
    )


def summary(result: "Growth") -> Section:
    """The forecast in one section, for the report of another feature."""
    is_of_words = result.source["items"] == "words"
    title = "How the vocabulary grows" if is_of_words else "What more would bring"
    finding = f"{_more_of_it(result)} {_unseen(result)}"
    if result.drifts:
        finding += " The words change from the first texts to the last, so more may well be new."
    note = Paragraph(f"{_method(result)} The growth command goes further.", "note")
    return Section(title, [finding, _plot(result), note])


def _finding(result: "Growth") -> Section:
    sentences = [_more_of_it(result), _unseen(result)]
    if result.next:
        sentences.insert(0, _next_work(result, result.next))
    headline, *rest = sentences
    blocks = [Paragraph(headline, "headline"), *rest, translated([result.source])]
    return Section("", [Brief(block) for block in blocks])


def _more_of_it(result: "Growth") -> str:
    forecast = result.forecasts[0]
    times = forecast.tokens / result.tokens
    multiple = "twice" if times == 2 else f"{times:.3g} times"
    return (
        f"At {length(result, forecast.tokens)}, {multiple} as many, expect "
        f"{_new_words(result, forecast)}, and so {number(forecast.types, 0)} in all."
    )


def _next_work(result: "Growth", forecast: "Forecast") -> str:
    return (
        f"A new work of {forecast.tokens - result.tokens:,} tokens by the same author would bring "
        f"{_new_words(result, forecast)}."
    )


def _new_words(result: "Growth", forecast: "Forecast") -> str:
    interval = span([limit - result.types for limit in forecast.interval], 0)
    return f"about {number(forecast.new, 0)} new {result.source['items']} (95% interval {interval})"


def _unseen(result: "Growth") -> str:
    items = result.source["items"]
    further = "tokens" if items == "words" else "occurrences"
    share = result.unseen_share
    amount = f"About {percent(share)}" if share >= 0.001 else "Under 0.1%"
    return f"{amount} of further {further} will be {items} that have not been seen so far."


def _method(result: "Growth") -> str:
    errors = f"Its interval comes from the errors of such forecasts on {basis(result)}."
    return f"{_METHODS[result.method]} {errors}"


def _supposition(result: "Growth") -> str:
    """What the source was taken to be, and what to do if it is something else."""
    if result.method == "sample":
        return "Other things may well grow otherwise, so take the interval as a guide."
    if result.documents is None:
        return (
            "Counts do not tell one text from a collection, which brings more new words. The "
            "forecast is for one text, and the interval allows for both. If you know how many "
            "texts were counted, give that as --documents."
        )
    if result.documents == 1:
        return (
            "The source was taken as one text. If it joins many, the forecast may be too low: "
            "give their number as --documents."
        )
    return (
        f"The source was taken as a collection of {result.documents:,} texts, with more of their "
        "kind to come. If they are the parts of one work, say --documents 1."
    )


def _backtest(result: "Growth") -> str:
    test = result.backtest
    half = "the first half" if result.method == "stretches" else "a random half"
    items = result.source["items"]
    sentences = [
        f"From {half}, with {test.from_types:,} {items}, the forecast for the whole would have "
        f"been {number(test.types, 0)} ({span(test.interval, 0)})."
    ]
    if test.covered:
        sentences.append(f"The whole has {test.actual:,}.")
    else:
        sentences.append(f"The whole has {test.actual:,}, which is {test.position} that interval.")
    if test.is_far_off and result.method == "stretches":  # a random half has no order to blame
        sentences.append(
            f"It forecast {number(test.types - test.from_types, 0)} new {items}, and "
            f"{test.actual - test.from_types:,} came. {_USUAL_CAUSES[test.position]}"
        )
    sentences.append("One such trial says little of how the forecasts above will do.")
    return " ".join(sentences)


def _table(result: "Growth") -> Table:
    names = nouns(result.source["items"])
    rows = [
        [f"{row.tokens:,}", number(row.types, 0), span(row.interval, 0), number(row.new, 0)]
        for row in result.forecasts
    ]
    header = [names.total, names.distinct, "95% interval", "New"]
    return Table(header, rows, text_columns=0, name="forecasts")


def _plot(result: "Growth") -> Plot:
    so_far = "so far" if result.method == "stretches" else "in random parts of the whole"
    caption = f"The distinct {result.source['items']} {so_far}, and the forecast with its 95% band."
    draw = partial(plots.growth, result=result)
    return Plot("growth", caption, draw, height=3.1, layout={"left": 0.95})


def _files(result: "Growth") -> dict[str, str]:
    points = [(point.tokens, point.types) for point in result.curve]
    return {
        "forecasts.csv": frame_csv(result.to_frame()),
        "curve.csv": to_csv([("tokens", "types"), *points]),
    }
