"""The report of a comparison."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from ...report.exports import frame_csv
from ...report.numbers import NOTHING, decimals_for, number, span
from ...report.section import Brief, OnlyBrief, Paragraph, Plot, Report, Section
from ...report.table import SortableTable, Table, ends_of, shortened
from ...report.terminal import UNWRAPPED
from ..common.columns import for_a_table
from ..common.facts import Facts, model_facts, translated
from ..common.richness import MEASURES
from ..common.wording import (
    capitalised,
    differing_lengths,
    nouns,
    of_the_cut,
    of_the_method,
    of_the_subset,
)
from . import methods, plots, richness_wording, wording
from .wording import symbol

if TYPE_CHECKING:
    from .answers import Answer, Difference
    from .result import Comparison, Text

FEW = 5
PAIRS_IN_VIEW = 10
READINGS_SHOWN = 50
LEFT_OUT_SHOWN = 500
LONGEST_TITLE = 30
_CLEAR = {True: "yes", False: "no", None: "cannot tell"}


def describe(result: "Comparison") -> Report:
    title = f"{len(result.texts):,} {nouns(result.items).source}s"
    if result.by:
        title += f" by {result.by}"
    compared = "The Yule–Simon parameter ρ" if result.measure == "rho" else symbol(result)
    subtitle = f"{compared}, compared"
    if result.tokens:
        subtitle += " at equal length"
    reported = wording.as_reported(result)
    details = (_groups, _trends, _model, _texts, _left_out, _length, _pairs)
    opening = [
        _opening(result.texts, title),
        of_the_subset(result.subset),
        of_the_cut(result.settings.min_count),
    ]
    return Report(
        title=title,
        subtitle=subtitle,
        opening="\n".join(filter(None, opening)),
        sections=[
            _finding(result),
            _measures(result),
            *(section(reported) for section in details),
            _which_words(result),
        ],
        document=result.to_dict,
        files=lambda: {"texts.csv": frame_csv(result.to_frame().reset_index())},
        methods=methods.paragraph(result),
        facts=_facts(result),
        warnings=result.warnings,
        notes=[warning for text in result.texts for warning in text.warnings],
    )


def _opening(texts: Sequence["Text"], title: str) -> str:
    if len(texts) <= FEW:
        return "\n".join(f"{text.name} was read as {text.source['read_as']}." for text in texts)
    kinds = Counter(re.split("[,;]", text.source["read_as"])[0] for text in texts)
    listing = ", ".join(f"{count:,} read as {kind}" for kind, count in kinds.most_common(4))
    return f"{title}: {listing}."


def _facts(result: "Comparison") -> Facts:
    settings = result.settings
    facts = [("Method", result.method)]
    if result.name_column:
        facts.append(("Metadata", f"by its column '{result.name_column}'"))
    facts += model_facts(settings.prior, settings.min_count, settings.seed)
    facts += [(text.name, text.source["read_as"]) for text in result.texts[:READINGS_SHOWN]]
    return facts


def _finding(result: "Comparison") -> Section:
    headline, *more = wording.findings(result)
    return Section(
        "",
        [
            Brief(Paragraph(headline, "headline")),
            *map(Brief, more),
            Brief(wording.meaning(result)),
            Brief(wording.unrepeated(result)),
            Brief(of_the_method(result.method, result.items, in_groups=bool(result.by))),
            Brief(wording.left_out(result)),
            Brief(translated([text.source for text in result.texts])),
        ],
    )


def _measures(result: "Comparison") -> Section | None:
    if len(result.measures) == 1 or not result.by:
        return None
    reported = wording.as_reported(result)
    header = ["Measure", "Finding"]
    rows = [
        [capitalised(MEASURES[answer.name].name), _finding_of(answer, result.by)]
        for answer in reported.measures
    ]
    agreement = reported.agreement
    # Where many groups are alike, the widest gap among them would mislead.
    if agreement and (agreement.pairs == 1 or agreement.verdict != "none"):
        header += [f"{shortened(agreement.a, 16)} − {shortened(agreement.b, 16)}", "95% interval"]
        for row, answer in zip(rows, reported.measures, strict=True):
            row += _gap_between(agreement.a, agreement.b, answer.contrasts(result.by))
    if result.likely_author and reported is not result:
        header.append(f"Ignoring {shortened(result.likely_author.column, 16)}")
        for row, answer in zip(rows, result.measures, strict=True):
            row.append(_finding_of(answer, result.by))
    return Section("By each measure", [Brief(Table(header, rows, 2, "measures"))])


def _which_words(result: "Comparison") -> Section | None:
    if not result.next_command:
        return None
    lead = f"To see which words differ by {result.by}, run:"
    command = Paragraph(f"{UNWRAPPED}{result.next_command}", "command")
    return Section("In which words?", [Brief(lead), Brief(command)])


def _finding_of(answer: "Answer", by: str) -> str:
    return richness_wording.FINDINGS[answer.finding(by)]


def _gap_between(a: str, b: str, pairs: Sequence["Difference"]) -> list[str]:
    for pair in pairs:
        if (pair.a, pair.b) == (a, b):
            decimals = wording.decimals_within(pair.interval)
            return [number(pair.mean, decimals), span(pair.interval, decimals)]
    return [NOTHING, NOTHING]


def _groups(result: "Comparison") -> Section | None:
    if not result.groups:
        return None
    groups = plots.in_order(result.groups)
    decimals = wording.group_decimals(result)
    rows = [
        [each.name, f"{each.texts:,}", number(each.mean, decimals), span(each.interval, decimals)]
        for each in groups
    ]
    sources = f"{nouns(result.items).source.capitalize()}s"
    table = Table([str(result.by), sources, symbol(result), "95% interval"], rows, name="groups")
    figures = [plots.by_group(result, answer) for answer in _worth_drawing(result)]
    return Section("The groups", [OnlyBrief(ends_of(table)), figures[0], table, *figures[1:]])


def _trends(result: "Comparison") -> Section:
    figures = [
        plots.along(result, answer, trend, place)
        for answer in _worth_drawing(result)
        for place, trend in enumerate(answer.trends, 1)
    ]
    return Section("The trend", figures)


def _worth_drawing(result: "Comparison") -> list["Answer"]:
    """That of the measure that leads, and then the others if they tell another story."""
    answers = sorted(result.measures, key=lambda answer: answer.name != result.measure)
    if result.agreement and result.agreement.verdict in ("disagree", "partly"):
        return answers
    return answers[:1]


def _model(result: "Comparison") -> Section | None:
    if not result.formula:
        return None
    rows = []
    for effect in result.effects:
        decimals = decimals_for(effect.sd)
        figures = [number(effect.mean, decimals), number(effect.sd, decimals)]
        rows.append([effect.name, *figures, span(effect.interval, decimals)])
    entries: list[str | Table | Paragraph | Brief] = [
        f"The formula is {result.formula}. {wording.model(result)}",
        Table(["Coefficient", "Mean", "SD", "95% interval"], rows, name="effects"),
        Paragraph(wording.spread(result), "note"),
    ]
    if not result.by:  # or the finding has said it
        entries.append(OnlyBrief(wording.spread(result)))
    if pairs := result.group_differences:
        entries.append(_table_of(pairs, wording.group_decimals(result), "group-differences"))
    return Section("The model behind this", entries, folded=True)


def _texts(result: "Comparison") -> Section:
    ranked = sorted(result.texts, key=lambda text: -text.mean)
    lengths = [text.whole["tokens"] for text in ranked] if result.items == "words" else []
    caution = differing_lengths(lengths)
    in_brief = [] if result.by else [_ends_of_texts(result, ranked), caution]
    entries = [
        plots.ranked(result),
        lambda: [_table_of_texts(result, ranked)],
        *map(OnlyBrief, in_brief),
        Paragraph(caution, "note") if caution else None,
    ]
    return Section(f"Each {nouns(result.items).source}", entries)


def _table_of_texts(result: "Comparison", ranked: Sequence["Text"]) -> SortableTable:
    columns = _columns(result)
    rows = [[column.cell(text) for column in columns] for text in ranked]
    extras = [
        {
            "keys": [column.key(text) for column in columns],
            "notes": " ".join(text.warnings),
            "name": text.name,
        }
        for text in ranked
    ]
    return SortableTable(
        header=[column.heading for column in columns],
        rows=rows,
        text_columns=2 if result.by else 1,
        name="texts",
        extras=extras,
        metadata=for_a_table([text.metadata for text in ranked], *zip(*rows, strict=True)),
    )


def _ends_of_texts(result: "Comparison", ranked: Sequence["Text"]) -> Table:
    ends = ends_of(_table_of_texts(result, ranked))
    narrow = [[shortened(title, LONGEST_TITLE), *rest] for title, *rest in ends.rows]
    return Table(ends.header, narrow)


class _Column(NamedTuple):
    heading: str
    cell: Callable[["Text"], str]
    key: Callable[["Text"], str | float]  # by which the page sorts it

    @classmethod
    def of_text(cls, heading: str, text_of: Callable[["Text"], str]) -> "_Column":
        return cls(heading, text_of, text_of)

    @classmethod
    def of_numbers(cls, heading: str, value: Callable[["Text"], float], decimals: int) -> "_Column":
        return cls(heading, lambda text: number(value(text), decimals), value)


def _columns(result: "Comparison") -> list[_Column]:
    words = nouns(result.items)
    decimals = wording.text_decimals(result)
    columns = [_Column.of_text(words.source.capitalize(), lambda text: text.title)]
    if by := result.by:
        columns.append(_Column.of_text(by, lambda text: text.metadata[by]))
    columns += [
        _Column.of_numbers(symbol(result), lambda text: text.mean, decimals),
        _Column(
            "95% interval", lambda text: span(text.interval, decimals), lambda t: t.interval[0]
        ),
        _Column.of_numbers(words.distinct, lambda text: text.types, 0),
    ]
    if result.measure != "mtld" and "mtld" in result.texts[0].measures:
        columns.append(_Column.of_numbers("MTLD", lambda text: text.measures["mtld"], 1))
    total = f"Whole: {words.total.lower()}" if result.tokens else words.total
    columns.append(_Column.of_numbers(total, lambda text: float(text.whole["tokens"]), 0))
    if result.tokens:
        places = max(decimals, 3)
        columns.append(_Column.of_numbers("Whole: ρ", lambda text: text.whole["mean"], places))
    return columns


def _left_out(result: "Comparison") -> Section | None:
    if not result.left_out:
        return None
    rows = [[text.name, text.reason] for text in result.left_out[:LEFT_OUT_SHOWN]]
    entries: list[Table | Paragraph] = [Table(["Name", "Reason"], rows, text_columns=2)]
    if len(result.left_out) > LEFT_OUT_SHOWN:
        entries.append(Paragraph("result.json has them all.", "note"))
    return Section(f"{len(result.left_out):,} left out", entries, folded=len(rows) > FEW)


def _length(result: "Comparison") -> Section | None:
    if not result.texts[0].curve:
        return None
    measure = Plot(
        "rho-by-length",
        f"{symbol(result)} at each length, with 95% intervals. The dot is the whole.",
        partial(plots.measure_by_length, result=result),
    )
    vocabulary = Plot(
        "vocabulary-by-length",
        f"The number of distinct {result.items} at each length.",
        partial(plots.vocabulary_by_length, result=result),
    )
    return Section("Length matters", [measure, vocabulary], folded=len(result.texts) > FEW)


def _pairs(result: "Comparison") -> Section | None:
    if not result.differences:
        return None
    shown = {text.name: text.name for text in result.texts}
    if len({text.title for text in result.texts}) == len(result.texts):
        for text in result.texts:
            if text.title != text.name:
                shown[text.name] = shortened(text.title, LONGEST_TITLE)
    pairs = [replace(pair, a=shown[pair.a], b=shown[pair.b]) for pair in result.differences]
    table = _table_of(pairs, wording.text_decimals(result), "differences")
    note = Paragraph(
        "A difference is called clear if its interval leaves out 0, with no allowance for the "
        f"number of pairs. It speaks of these {nouns(result.items).source}s, and not of others "
        "like them.",
        "note",
    )
    if len(pairs) <= PAIRS_IN_VIEW and not result.by:
        return Section("Each pair's difference", [Brief(table), note])
    return Section("Each pair's difference", [table, note], folded=True)


def _table_of(pairs: Sequence["Difference"], decimals: int, name: str) -> Table:
    rows = [
        [
            pair.a,
            pair.b,
            number(pair.mean, decimals),
            span(pair.interval, decimals),
            _CLEAR[pair.clear],
        ]
        for pair in pairs
    ]
    return Table(["A", "B", "A − B", "95% interval", "Clear?"], rows, text_columns=2, name=name)
