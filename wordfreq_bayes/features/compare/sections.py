"""The report of a comparison."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from ...report.exports import frame_csv
from ...report.numbers import decimals_for, number, span
from ...report.section import Brief, OnlyBrief, Paragraph, Plot, Report, Section
from ...report.table import SortableTable, Table, ends_of, shortened
from ...system.files import safe_name
from ..common.facts import Facts, model_facts, translated
from ..common.wording import differing_lengths, nouns, of_the_cut, of_the_method
from . import plots, wording
from .wording import symbol

if TYPE_CHECKING:
    from .result import Comparison, Difference, Text

FEW = 5
PAIRS_IN_VIEW = 10
NOTES_SHOWN = 3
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
    sections = (_finding, _groups, _trends, _model, _texts, _left_out, _length, _pairs)
    return Report(
        title=title,
        subtitle=subtitle,
        opening=f"{_opening(result.texts, title)}\n{of_the_cut(result.settings.min_count)}".strip(),
        sections=[section(result) for section in sections],
        document=result.to_dict,
        files=lambda: {"texts.csv": frame_csv(result.to_frame().reset_index())},
        facts=_facts(result),
        warnings=result.warnings,
        notes=_notes(result),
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


def _notes(result: "Comparison") -> list[str]:
    """The warnings of single texts that are not among those of the whole."""
    of_texts = [warning for text in result.texts for warning in text.warnings]
    notes = [warning for warning in of_texts if warning not in result.warnings]
    if len(notes) <= NOTES_SHOWN:
        return notes
    return [*notes[:NOTES_SHOWN], f"{len(notes) - NOTES_SHOWN:,} more are in the JSON."]


def _finding(result: "Comparison") -> Section:
    headline, *more = wording.findings(result)
    return Section(
        "",
        [
            Brief(Paragraph(headline, "headline")),
            *map(Brief, more),
            Brief(f"{wording.meaning(result)} {of_the_method(result.method, result.items)}"),
            Brief(wording.left_out(result)),
            Brief(translated([text.source for text in result.texts])),
        ],
    )


def _groups(result: "Comparison") -> Section | None:
    if not result.groups:
        return None
    groups = list(result.groups)
    if len(groups) > plots.MOST_IN_LEGEND:
        groups.sort(key=lambda group: -group.mean)
    decimals = wording.group_decimals(result)
    rows = [
        [each.name, f"{each.texts:,}", number(each.mean, decimals), span(each.interval, decimals)]
        for each in groups
    ]
    sources = f"{nouns(result.items).source.capitalize()}s"
    table = Table([str(result.by), sources, symbol(result), "95% interval"], rows, name="groups")
    return Section("The groups", [OnlyBrief(ends_of(table)), plots.by_group(result, groups), table])


def _trends(result: "Comparison") -> Section:
    figures = [
        Plot(
            f"trend-{place}-{safe_name(trend.column)}",
            f"{symbol(result)} by {trend.column}: each {nouns(result.items).source}, and the "
            "model's average with its 95% interval.",
            partial(plots.along, result=result, trend=trend),
        )
        for place, trend in enumerate(result.trends, 1)
    ]
    return Section("The trend", figures)


def _model(result: "Comparison") -> Section | None:
    if not result.formula:
        return None
    rows = []
    for effect in result.effects:
        decimals = decimals_for(effect.sd)
        figures = [number(effect.mean, decimals), number(effect.sd, decimals)]
        rows.append([effect.name, *figures, span(effect.interval, decimals)])
    entries: list[str | Table | Paragraph | Brief] = [
        f"The formula is {result.formula}. Each figure is normal around its prediction, with its "
        "own standard error and a further spread that is estimated. The prior is flat on the "
        "coefficients, and half-normal on each spread, with the SD of the figures as its scale.",
        Table(["Coefficient", "Mean", "SD", "95% interval"], rows, name="effects"),
        Paragraph(wording.spread(result), "note"),
    ]
    if not result.by:  # or the finding has said it
        entries.append(OnlyBrief(wording.spread(result)))
    if pairs := result.group_differences:
        entries.append(_table_of(pairs, wording.group_decimals(result), "group-differences"))
    return Section("The model behind this", entries, folded=True)


def _texts(result: "Comparison") -> Section:
    words = nouns(result.items)
    labels = [words.source.capitalize()]
    if result.by:
        labels.append(result.by)
    header = [*labels, symbol(result), "95% interval", words.distinct]
    if result.tokens:
        header += [f"Whole: {words.total.lower()}", "Whole: ρ"]
    else:
        header.append(words.total)

    ranked = sorted(result.texts, key=lambda text: -text.mean)
    decimals = wording.text_decimals(result)
    rows = [_cells(text, result.by, decimals)[: len(header)] for text in ranked]
    extras = [_extras(text, result.by) for text in ranked]
    table = SortableTable(header, rows, text_columns=len(labels), name="texts", extras=extras)

    lengths = [text.whole["tokens"] for text in ranked] if result.items == "words" else []
    caution = differing_lengths(lengths)
    entries: list[Table | Plot | Paragraph | Brief] = [plots.ranked(result), table]
    if not result.by:
        narrow = [[shortened(title, LONGEST_TITLE), *rest] for title, *rest in rows]
        entries += [OnlyBrief(ends_of(Table(header, narrow))), OnlyBrief(caution)]
    if caution:
        entries.append(Paragraph(caution, "note"))
    return Section(f"Each {words.source}", entries)


def _labels(text: "Text", by: str | None) -> list[str]:
    return [text.title, text.metadata[by]] if by else [text.title]


def _cells(text: "Text", by: str | None, decimals: int) -> list[str]:
    return [
        *_labels(text, by),
        number(text.mean, decimals),
        span(text.interval, decimals),
        number(text.types, 0),
        number(text.whole["tokens"], 0),
        number(text.whole["mean"], max(decimals, 3)),
    ]


def _extras(text: "Text", by: str | None) -> dict[str, Any]:
    """What the page's script needs: the key by which each column sorts, and the notes."""
    whole = [float(text.whole["tokens"]), text.whole["mean"]]
    return {
        "keys": [*_labels(text, by), text.mean, text.interval[0], text.types, *whole],
        "page": None,
        "notes": " ".join(text.warnings),
        "name": text.name,
    }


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
