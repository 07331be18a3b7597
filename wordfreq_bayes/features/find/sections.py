"""The report of one word or phrase."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ...report.exports import frame_csv
from ...report.numbers import NOTHING
from ...report.section import Block, Brief, OnlyBrief, Paragraph, Report, Section
from ...report.table import SortableTable, Table, ends_of, shortened, to_csv
from ..common.columns import for_a_table
from ..common.facts import translated
from ..common.words.evidence import PER_MILLION
from ..common.words.lines import Line, as_table, evenly
from ..common.words.wording import as_evidence, as_rate, how_read
from . import plots, wording

if TYPE_CHECKING:
    from .result import Occurrences

LINES_IN_THE_TERMINAL = 20
LINES_ON_THE_PAGE = 500
FORMS_SHOWN = 50
TEXTS_LISTED = 5000


def describe(result: "Occurrences") -> Report:
    (source,) = result.sources
    sections = [_groups(result), _lines(result), _places(result), _forms(result), _texts(result)]
    return Report(
        title=f"{wording.the_query(result)} in {source['title']}",
        subtitle="Its count, its rate and its lines",
        opening=how_read(result.sources),
        sections=[_finding(result), *(sections if result.count else ())],
        document=result.to_dict,
        files=partial(_files, result),
        methods=wording.methods(result),
        facts=[("Read as", source["read_as"])],
        warnings=result.warnings,
    )


def _finding(result: "Occurrences") -> Section:
    details = [wording.of_the_spread(result), wording.of_the_interval(result)]
    return Section(
        "",
        [
            Brief(Paragraph(wording.headline(result), "headline")),
            Brief(wording.of_the_groups(result)),
            Brief(wording.of_lone_texts(result)),
            Brief(wording.of_the_forms(result)),
            Brief(" ".join(filter(None, details))),
            Brief(translated(result.sources)),
        ],
    )


def _groups(result: "Occurrences") -> Section | None:
    if not result.groups:
        return None
    rows = [
        [
            shortened(group.name, 40),
            as_evidence(group.units, group.unit),
            f"{group.count:,}",
            as_rate(group.rate),
            wording.rate_span(group.interval) if group.interval else NOTHING,
        ]
        for group in result.groups
    ]
    header = [str(result.by), "Evidence", "Count", "Rate a million", "95% interval"]
    table = Table(header, rows, name="groups")
    return Section(f"By {result.by}", [plots.rates(result), OnlyBrief(ends_of(table, 14)), table])


def _places(result: "Occurrences") -> Section:
    return Section("Where it falls", [plots.places(result)])


def _lines(result: "Occurrences") -> Section | None:
    if not result.lines:
        return None
    few = _some_of(result.lines, LINES_IN_THE_TERMINAL)
    return Section(
        "The lines",
        [
            OnlyBrief(as_table(few)),
            OnlyBrief(_of_the_others(few, result, "The report has more, and lines.csv has")),
            partial(_lines_of_the_page, result),
        ],
    )


def _lines_of_the_page(result: "Occurrences") -> Iterator[Block]:
    shown = _some_of(result.lines, LINES_ON_THE_PAGE)
    yield _of_the_others(shown, result, "lines.csv has")
    yield as_table(shown, "lines")


def _some_of(lines: Sequence[Line], most: int) -> list[Line]:
    return [lines[at] for at in evenly(np.arange(len(lines)), most)]


def _of_the_others(shown: Sequence[Line], result: "Occurrences", where: str) -> str:
    if len(shown) == len(result.lines):
        return ""
    kept = len(result.lines)
    amount = f"all {kept:,}" if kept == result.count else f"{kept:,}"
    return f"These are {len(shown):,} lines, spread evenly. {where} {amount}."


def _forms(result: "Occurrences") -> Section | None:
    if len(result.forms) < 2:
        return None
    forms = result.forms[:FORMS_SHOWN]
    rows = [[shortened(each.form, 60), f"{each.count:,}"] for each in forms]
    table = Table(["Form", "Count"], rows, name="forms", words=[each.form for each in forms])
    return Section("The commonest forms", [table], folded=True)


def _texts(result: "Occurrences") -> Section | None:
    if len(result.texts) == 1:
        return None
    return Section("The texts that have it", [partial(_table_of_texts, result)], folded=True)


def _table_of_texts(result: "Occurrences") -> Iterator[Block]:
    having = [pair for pair in zip(result.texts, result.records, strict=True) if pair[0].count]
    listed = sorted(having, key=lambda pair: -pair[0].count)[:TEXTS_LISTED]
    rows = []
    keys = []
    for text, _ in listed:
        rate = PER_MILLION * text.count / text.tokens
        rows.append(
            [shortened(text.name, 60), f"{text.count:,}", f"{text.tokens:,}", as_rate(rate)]
        )
        keys.append({"keys": [text.name, text.count, text.tokens, rate]})
    yield SortableTable(
        ["Text", "Count", "Tokens", "Rate a million"],
        rows,
        kept_as="texts",
        extras=keys,
        metadata=for_a_table([record for _, record in listed], [row[0] for row in rows]),
    )
    if len(having) > TEXTS_LISTED:
        yield Paragraph(f"These {TEXTS_LISTED:,} have most. texts.csv has all.", "note")


def _files(result: "Occurrences") -> dict[str, str]:
    texts = [[text.name, text.count, text.tokens] for text in result.texts]
    forms = [[each.form, each.count] for each in result.forms]
    files = {
        "lines.csv": frame_csv(result.to_frame()),
        "texts.csv": to_csv([["text", "count", "tokens"], *texts]),
        "forms.csv": to_csv([["form", "count"], *forms]),
    }
    if result.groups:
        header = ["group", "texts", "count", "tokens", "rate", "lower", "upper"]
        rows = []
        for each in result.groups:
            lower, upper = each.interval or (None, None)
            rows.append([each.name, each.texts, each.count, each.tokens, each.rate, lower, upper])
        files["groups.csv"] = to_csv([header, *rows])
    return files
