"""The report of a vocabulary's growth."""

from functools import partial

from ...report.exports import frame_csv
from ...report.numbers import number, span
from ...report.section import Brief, Paragraph, Plot, Report, Section
from ...report.table import Table, to_csv
from ..common.facts import source_facts, translated
from ..common.wording import nouns
from . import plots
from . import wording as words
from .result import GrowthRecord


def describe(result: GrowthRecord) -> Report:
    source, items = result.source, result.source["items"]
    total = (
        f"{result.tokens:,} tokens" if items == "words" else f"a total count of {result.tokens:,}"
    )
    size = f"{result.types:,} distinct {items} in {total}"
    first = words.more_of_it(result, result.forecasts[0])
    headline, *more = [words.next_work(result, result.next), first] if result.next else [first]
    finding = [
        Paragraph(headline, "headline"),
        *more,
        words.unseen(result),
        translated([source]),
    ]
    rows = [
        [f"{f.tokens:,}", number(f.types, 0), span(f.interval, 0), number(f.new, 0)]
        for f in result.forecasts
    ]
    header = [nouns(items).total, nouns(items).distinct, "95% interval", "New"]
    curve = [("tokens", "types"), *((point.tokens, point.types) for point in result.curve)]
    return Report(
        title=source["title"],
        subtitle=size,
        opening=f"{source['title']}: {size}\nRead as {source['read_as']}.",
        sections=[
            Section("", list(map(Brief, finding))),
            Section(
                "So far, and ahead", [plot(result), Brief(Table(header, rows, 0, "forecasts"))]
            ),
            Section(
                "Can it be trusted?",
                [Brief(words.METHODS[result.method]), Brief(words.backtest(result))],
            ),
        ],
        document=result.to_dict,
        files=lambda: {"forecasts.csv": frame_csv(result.to_frame()), "curve.csv": to_csv(curve)},
        facts=[*source_facts(source), ("Method", result.method), ("Seed", str(result.seed))],
        warnings=result.warnings,
    )


def plot(result: GrowthRecord) -> Plot:
    so_far = "so far" if result.method == "stretches" else "in random parts of the whole"
    caption = f"The distinct {result.source['items']} {so_far}, and the forecast with its 95% band."
    return Plot("growth", caption, partial(plots.growth, result=result), 3.1, {"left": 0.95})
