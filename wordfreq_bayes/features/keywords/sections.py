"""The report of the keywords."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from ...report.exports import frame_csv
from ...report.numbers import NOTHING, number, significant
from ...report.section import Block, Brief, OnlyBrief, Paragraph, Report, Section
from ...report.table import SortableTable, Table, ends_of, shortened, to_csv
from ..common.facts import translated
from ..common.words.lines import as_table
from ..common.words.wording import as_evidence, as_rate, as_span, how_read
from . import plots, wording

if TYPE_CHECKING:
    from .result import Keywords

IN_THE_TERMINAL = 6  # words of each of two groups
SEARCHABLE = 30_000
_CLEAR = {True: "yes", False: "no", None: NOTHING}


def describe(result: "Keywords") -> Report:
    names = [group.name for group in result.groups]
    title = f"Keywords by {result.by}" if result.by else f"Keywords of {len(names)} texts"
    if result.kind == "pair":
        title = f"{names[0]} against {names[1]}"
    tested = f"The {wording.noun(result)} that occur {result.min_count:,} times or more"
    return Report(
        title=title,
        subtitle=tested,
        opening=how_read(result.sources, "\n"),
        sections=[
            _finding(result),
            _leading(result),
            Section("In their lines", [partial(_lines, result)]),
            Section("Every word", [partial(_every_word, result)]),
            Section("The groups", [_groups(result)]),
        ],
        document=result.to_dict,
        files=partial(_files, result),
        methods=wording.methods(result),
        facts=[(source["name"], source["read_as"]) for source in result.sources],
        warnings=result.warnings,
    )


def _finding(result: "Keywords") -> Section:
    return Section(
        "",
        [
            Brief(Paragraph(wording.headline(result), "headline")),
            Brief(wording.of_a_likely_author(result)),
            Brief(_strong("\n".join(wording.leaders(result)))),
            Brief(wording.of_the_evidence(result)),
            Brief(wording.of_log_likelihood(result)),
            Brief(translated(result.sources)),
        ],
    )


def _strong(text: str) -> Paragraph | None:
    return Paragraph(text, "strong") if text else None


def _leading(result: "Keywords") -> Section:
    leaders = list(result.leading.values())
    few = max(2 * IN_THE_TERMINAL // len(leaders), 1)
    header = _header(result)
    listed = [word for words in leaders for word in words]
    rows = [_cells(word, result) for word in listed]
    brief = [_cells(word, result) for words in leaders for word in words[:few]]
    return Section(
        "The leading words",
        [
            plots.leading_words(result),
            OnlyBrief(ends_of(Table(header, brief, 2), 2 * IN_THE_TERMINAL)),
            Table(header, rows, 2, "leading-words", words=[word.word for word in listed]),
            Paragraph(_key(result), "note"),
        ],
    )


def _header(result: "Keywords") -> list[str]:
    if result.kind == "trend":
        upper, lower = (as_span(group.span) for group in result.groups if group.span)
        return ["Word", "Trend", "Count", f"Rate {lower}", f"Rate {upper}", "z", "G²", "Clear?"]
    header = ["Word", "Commoner in", "Counts", "Per million", "Ratio"]
    if result.unit is None:
        return [*header, "G²"]
    return [*header, "95% interval", "G²", "Clear?"]


def _cells(word: Any, result: "Keywords") -> list[str]:
    names = [shortened(word.word, 30), shortened(word.group, 14)]
    g2 = number(word.g2, 0 if word.g2 >= 10 else 1)
    if result.kind == "trend":
        upper, lower = map(as_rate, word.rates)
        test = [number(word.z, 1), g2, _CLEAR[word.clear]]
        return [*names, f"{sum(word.counts):,}", lower, upper, *test]
    counts = " : ".join(f"{count:,}" for count in word.counts)
    cells = [*names, counts, " : ".join(map(as_rate, word.rates)), _as_ratio(word.ratio)]
    if result.unit is None:
        return [*cells, g2]
    interval = " to ".join(map(_as_ratio, word.interval or ())) or NOTHING
    return [*cells, interval, g2, _CLEAR[word.clear]]


def _sort_keys(word: Any, rank: int, result: "Keywords") -> list[Any]:
    """The last column sorts as the result does, with the best evidence first."""
    names = [word.word, word.group, sum(word.counts)]
    if result.kind == "trend":
        upper, lower = word.rates
        return [*names, *_rounded([lower, upper, word.z, word.g2]), rank]
    lower, _ = word.interval or (None, None)
    if result.unit is None:
        return [*names, *_rounded([word.rates[0], word.ratio, word.g2])]
    return [*names, *_rounded([word.rates[0], word.ratio, lower, word.g2]), rank]


def _rounded(values: Sequence[float | None]) -> list[float | None]:
    """So that the page stays small."""
    return [value and float(f"{value:.4g}") for value in values]


def _as_ratio(ratio: float) -> str:
    """A word that one side never uses has an interval with next to no end."""
    if ratio > 10_000:
        return "∞"
    if ratio < 0.0001:
        return "0"
    return significant(ratio, 3 if ratio > 1 else 2)


def _key(result: "Keywords") -> str:
    if result.kind == "trend":
        return (
            f"Rates are per million tokens, for the lower and the upper half by {result.by}. G² "
            "sets those two halves against each other, while z uses every value."
        )
    first, second, *_ = (group.name for group in result.groups)
    sides = f"{first}, and then {second}" if result.kind == "pair" else "its group, then the rest"
    return (
        f"Counts and rates are those in {sides}. Rates are per million tokens, and are averages "
        "in which no long text decides. The ratio allows for chance, so for a rare word it is not "
        "quite the one rate over the other. Beyond 10,000 either way it is shown as ∞ or 0."
    )


def _lines(result: "Keywords") -> Iterator[Block]:
    if lines := [line for example in result.examples for line in example.lines]:
        words = [example.word for example in result.examples for _ in example.lines]
        yield replace(as_table(lines), kept_as="lines", words=words)
        yield Paragraph("These are a few lines of each word. To read them all, find it.", "note")
    yield result.why_no_lines


def _every_word(result: "Keywords") -> Iterator[Block]:
    words = result.words[:SEARCHABLE]
    rows = [_cells(word, result) for word in words]
    keys = [{"keys": _sort_keys(word, rank, result)} for rank, word in enumerate(words)]
    yield SortableTable(
        _header(result),
        rows,
        text_columns=2,
        kept_as="keywords",
        words=[word.word for word in words],
        extras=keys,
        page_rows=15,
    )
    if len(result.words) > SEARCHABLE:
        yield Paragraph(f"These are the first {SEARCHABLE:,}. keywords.csv has all.", "note")


def _groups(result: "Keywords") -> Table:
    rows = [
        [
            wording.label(group, result),
            f"{group.texts:,}",
            f"{group.tokens:,}",
            as_evidence(group.units, group.unit),
        ]
        for group in result.groups
    ]
    return Table(["Group", "Texts", "Tokens", "Evidence"], rows, name="groups")


def _files(result: "Keywords") -> dict[str, str]:
    files = {"keywords.csv": frame_csv(result.to_frame().reset_index())}
    if result.examples:
        header = ["word", "group", "text", "position", "left", "match", "right"]
        rows = [
            [example.word, example.group, *vars(line).values()]
            for example in result.examples
            for line in example.lines
        ]
        files["lines.csv"] = to_csv([header, *rows])
    return files
