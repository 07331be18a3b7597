"""The report of a comparison."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ...report.exports import frame_csv
from ...report.numbers import number, span
from ...report.section import Brief, OnlyBrief, Paragraph, Plot, Report, Section
from ...report.table import SortableTable, Table, ends_of, shortened
from ..common import wording as words
from ..common.facts import model_facts, translated
from ..common.fitting import of_the_cut
from ..common.wording import symbol
from . import group_sections as groups
from . import plots
from .result import ComparisonRecord, Text

FEW, PAIRS_IN_VIEW, LEFT_OUT_SHOWN = 5, 10, 500


def describe(result: ComparisonRecord) -> Report:
    texts, noun = result.texts, words.nouns(result.items).source
    title = f"{len(texts):,} {noun}s" + (f" by {result.by}" if result.by else "")
    read_as = [(text.name, text.source["read_as"]) for text in texts[:50]]
    matched = [("Metadata", f"by its column '{result.name_column}'")] * bool(result.name_column)
    compared = "The Yule–Simon parameter ρ" if result.measure == "rho" else symbol(result)
    sections = _finding, *groups.SECTIONS, _texts, _left_out, _length, _pairs
    doubtful = [warning for text in texts for warning in text.warnings]
    notes = [warning for warning in doubtful if warning not in result.warnings]
    return Report(
        title=title,
        subtitle=f"{compared}, compared" + " at equal length" * bool(result.tokens),
        opening=f"{_opening(texts, title)}\n{of_the_cut(result.settings.min_count)}".strip(),
        sections=[section(result) for section in sections],
        document=result.to_dict,
        files=lambda: {"texts.csv": frame_csv(result.to_frame().reset_index())},
        facts=[
            ("Method", result.method),
            *matched,
            *model_facts(**vars(result.settings)),
            *read_as,
        ],
        warnings=result.warnings,
        notes=[*notes[:3], *([f"{len(notes) - 3:,} more are in the JSON."] if notes[3:] else [])],
    )


def _opening(texts: Sequence[Text], title: str) -> str:
    if len(texts) <= FEW:
        return "\n".join(f"{text.name} was read as {text.source['read_as']}." for text in texts)
    kinds = Counter(text.source["read_as"].split(",")[0].split(";")[0] for text in texts)
    return f"{title}: {', '.join(f'{n:,} read as {kind}' for kind, n in kinds.most_common(4))}."


def _finding(result: ComparisonRecord) -> Section:
    headline, *more = groups.findings(result) or [words.ranking(result)]
    how = words.how(result.method, result.items)
    return Section(
        "",
        [
            Brief(Paragraph(headline, "headline")),
            *map(Brief, more),
            Brief(f"{words.meaning(result)} {how}"),
            Brief(words.left_out(result)),
            Brief(translated([text.source for text in result.texts])),
        ],
    )


def _texts(result: ComparisonRecord) -> Section:
    places, nouns = words.decimals(result), words.nouns(result.items)
    texts = sorted(result.texts, key=lambda text: -text.mean)
    columns = [result.by] if result.by else []
    header = [nouns.source.capitalize(), *columns, symbol(result), "95% interval", nouns.distinct]
    header += [f"Whole: {nouns.total.lower()}", "Whole: ρ"] if result.tokens else [nouns.total]
    rows, extras = [], []
    for t in texts:
        labels, whole = [t.title, *(t.metadata[column] for column in columns)], t.whole
        figures = [number(t.mean, places), span(t.interval, places), number(t.types, 0)]
        figures += [number(whole["tokens"], 0), number(whole["mean"], max(places, 3))]
        rows.append([*labels, *figures][: len(header)])
        keys = [*labels, t.mean, t.interval[0], t.types, float(whole["tokens"]), whole["mean"]]
        extras.append({"keys": keys, "page": None, "notes": " ".join(t.warnings), "name": t.name})
    table = SortableTable(header, rows, 1 + len(columns), "texts", extras)
    lengths = [text.whole["tokens"] for text in texts if result.items == "words"]
    caution = words.differing_lengths(lengths)
    short = [[shortened(row[0], 30), *row[1:]] for row in rows]
    brief = [] if result.by else [ends_of(Table(header, short)), caution]
    note = Paragraph(caution, "note") if caution else None
    return Section(
        f"Each {nouns.source}", [*map(OnlyBrief, brief), plots.ranked(result), table, note]
    )


def _left_out(result: ComparisonRecord) -> Section | None:
    if not result.left_out:
        return None
    rows = [[each.name, each.reason] for each in result.left_out[:LEFT_OUT_SHOWN]]
    rest = Paragraph("result.json has them all.", "note") if result.left_out[len(rows) :] else None
    table = Table(["Name", "Reason"], rows, 2)
    return Section(f"{len(result.left_out):,} left out", [table, rest], folded=len(rows) > FEW)


def _length(result: ComparisonRecord) -> Section | None:
    if not result.texts[0].curve:
        return None
    rho = Plot(
        "rho-by-length",
        f"{symbol(result)} at each length, with 95% intervals. The dot is the whole.",
        lambda axes: plots.curves(axes, result, "mean", symbol(result)),
    )
    vocabulary = Plot(
        "vocabulary-by-length",
        f"The number of distinct {result.items} at each length.",
        lambda axes: plots.curves(axes, result, "types", "Vocabulary (types)"),
    )
    return Section("Length matters", [rho, vocabulary], folded=len(result.texts) > FEW)


def _pairs(result: ComparisonRecord) -> Section | None:
    if not result.differences:
        return None
    titles = {text.name: text.title for text in result.texts}
    titles = titles if len(set(titles.values())) == len(titles) else {name: name for name in titles}
    short = {
        name: shortened(title, 30) if title != name else name for name, title in titles.items()
    }
    pairs = [replace(pair, a=short[pair.a], b=short[pair.b]) for pair in result.differences]
    table = groups.differences_table(pairs, words.decimals(result), "differences")
    noun, few = words.nouns(result.items).source, len(table.rows) <= PAIRS_IN_VIEW and not result.by
    note = Paragraph(
        "A difference is called clear if its interval leaves out 0, with no allowance for the "
        f"number of pairs. It speaks of these {noun}s, and not of others like them.",
        "note",
    )
    return Section("Each pair's difference", [Brief(table) if few else table, note], not few)
