"""`compare`: gathering the texts, measuring them, and setting them against each other."""

from collections.abc import Iterator, Mapping
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np

from ... import limits
from ...errors import UsageError, WordfreqError
from ...options import group
from ...report.section import Report
from ...settings import (
    Stream,
    generator,
)
from ...sources.options import ReadOptions
from ...sources.tables.headers import key, named_column
from ...stats.text import windows
from ...stats.text.windows import welch_interval
from ...system.files import check_ours, check_writable
from ..common import wording as words
from ..common.equal_length import Basis
from ..common.library import takes
from ..common.options import ReportOptions
from ..common.result import Presented, write_report
from . import metadata
from .group_wording import lost_groups
from .groups import Question, design_of, gap_in, with_groups
from .measure import Measures, of_corpus, of_few
from .metadata import Matched, Metadata, Record
from .options import CompareOptions
from .result import ComparisonRecord, ComparisonSettings, Difference, LeftOut, Text, is_clear
from .sections import describe
from .texts import gather


class Comparison(Presented, ComparisonRecord):
    """The result of `compare`. Its attributes bear the names that its JSON gives them.

    Attributes
    ----------
    tokens, method, measure, items
        The common length, which is None for whole samples; how it was reached; what is compared;
        and what was counted.
    texts
        Each text's ``name``, and the ``mean``, ``se`` and 95% ``interval`` of its ρ at that length.
        ``whole`` has its own length and its ρ there.
    differences
        For each pair ``a`` and ``b`` of up to 50 texts: the ``mean`` and ``interval`` of a − b, and
        whether it is ``clear``. That is None where the method cannot tell.
    groups, groups_differ, group_differences
        With ``by``: each group's ``mean`` and ``interval``, whether they differ when all are tested
        together, and each pair's difference.
    effects, spread, trends
        The model's coefficients, the SD between texts and between authors or the like, and ρ along
        each numeric column.
    left_out, name_column, unmatched_rows
        The texts that were not compared, each with its ``reason``; the column of metadata that
        names the texts; and its rows with no text.
    settings, warnings
        How the texts were fitted, and what is doubtful.

    Examples
    --------
    >>> wb.compare(["ulysses", "moby-dick"], tokens=50_000).to_frame().index.tolist()
    ['ulysses', 'moby-dick']
    """

    _declared = CompareOptions

    def _describe(self) -> Report:
        return describe(self)


@takes(
    options=group(CompareOptions), report=group(ReportOptions, "out"), reading=group(ReadOptions)
)
def compare(
    texts: Any,
    *,
    options: CompareOptions,
    report: ReportOptions,
    reading: ReadOptions,
) -> Comparison:
    """Compare the ρ of texts at one length, or of groups of texts.

    Parameters
    ----------
    texts
        A list of anything that `analyze` takes as ``data``, or a mapping from names to such; for
        strings of text, use a DataFrame. Or a corpus, of which each file or row is a text: one
        folder, archive or table of documents, or a DataFrame with ``text_column``.

    Returns
    -------
    Comparison

    Examples
    --------
    >>> result = wb.compare({"Joyce": "ulysses", "Tolstoy": "war-and-peace"}, tokens=10_000)
    >>> [(pair.a, pair.b, pair.mean > 0, pair.clear) for pair in result.differences]
    [('Joyce', 'Tolstoy', True, True)]
    """
    folder = report.out
    result = compare_sources(texts, reading, options, folder)
    if folder:
        write_report(result, folder)
    return result


def compare_sources(
    given: Any, options: ReadOptions, plan: CompareOptions, out: Path | None
) -> Comparison:
    settings = plan.settings
    if out:
        check_writable(out)
        check_ours(out, ["index.html", "result.json", "texts.csv"])
    question = Question.of(plan.by, plan.formula) if plan.by or plan.formula else None
    if plan.measure != "rho" and settings.min_count > 1:
        raise UsageError("--min-count is for ρ alone. Leave it out, or --measure.")
    wanted = [*(question.wanted if question else ()), *filter(None, [plan.name_column])]
    table = Metadata("The metadata", {})
    if plan.metadata is not None:
        table = metadata.load(plan.metadata, wanted)
    texts = gather(given, options, bool(table.rows or plan.scheduler), table.path, plan.name_column)
    if len(aliases := texts.aliases()) < 2:
        raise UsageError(
            "A comparison takes two or more texts, or a folder of them. If this is a table with "
            "a text in each row, name their column with --text-column."
        )
    matched = (
        metadata.match(table, aliases, plan.name_column) if table.rows else Matched(None, {}, [])
    )
    records = {name: texts.metadata.get(name, {}) | matched.rows.get(name, {}) for name in aliases}
    if plan.name_column and not table.rows:
        columns = list(next(iter(records.values())))
        named_column("The documents' metadata", columns, len(columns), plan.name_column)
    warnings = [*table.warnings, *words.unmatched(table.shown, matched.unmatched)]
    if question and any(records.values()):  # a fault in it is found before any text is read
        texts.leave_out(_unplaced(question, records, table))
    elif table.rows:
        warnings += words.without_rows([name for name in aliases if name not in matched.rows])

    asked = Basis(plan.method, plan.tokens, plan.measure)
    if texts.few:
        found = of_few(texts.few, asked, options, settings)
    else:
        found = of_corpus(texts.items, asked, options, settings, out, plan.scheduler)
    for name, each in found.texts.items():  # a file may have a header of its own
        records[name] = each.source.get("metadata", {}) | records[name]
    if question:
        found.left_out |= _unplaced(question, {name: records[name] for name in found.texts}, table)
        found.texts = {
            name: each for name, each in found.texts.items() if name not in found.left_out
        }
    left_out = tuple(LeftOut(*each) for each in (texts.left_out | found.left_out).items())
    if len(found.texts) < 2:
        raise WordfreqError(
            f"Fewer than two texts are left to compare. {left_out[-1].name}: {left_out[-1].reason}"
            + " Lower --tokens." * bool(plan.tokens)
        )
    if plan.by:
        levels = {name: record.get(plan.by, "") for name, record in records.items()}
        warnings += lost_groups(plan.by, levels, found.texts)
    (method, tokens, _), measured = found.basis, found.texts.values()
    counted = words.counted([each.source["items"] for each in measured])
    lengths = [each.tokens for each in measured]
    warnings += [*found.warnings, *words.method_warnings(method, tokens, lengths, counted)]
    warnings += [words.CUT_LISTS] if tokens and any(each.is_cut for each in measured) else []
    if len(measured) <= limits.COMPARED_TEXTS:
        warnings += [warning for each in measured for warning in each.warnings]
    result = ComparisonRecord(
        tokens=tokens,
        method=method,
        measure=plan.measure,
        items=counted,
        texts=tuple(_text(name, found, records[name], texts.named_by_user) for name in found.texts),
        differences=tuple(_differences(found, counted, settings.seed)),
        left_out=left_out,
        name_column=matched.column,
        unmatched_rows=tuple(matched.unmatched),
        settings=ComparisonSettings(settings.prior, settings.min_count, settings.seed),
        warnings=tuple(dict.fromkeys(warnings)),
    )
    if question:
        kept = {name: records[name] for name in found.texts}
        design = design_of(question, kept, table.shown, table.delimiter)
        can_tell = method == "windows" or words.can_tell(method, tokens, lengths, counted)
        result = with_groups(result, question, design, can_tell)
    return Comparison(**vars(result))


def _unplaced(question: Question, records: Mapping[str, Record], table: Metadata) -> dict[str, str]:
    """The texts that the metadata gives no place in the model, and why."""
    available = list(dict.fromkeys(column for record in records.values() for column in record))
    if not available:
        raise UsageError("--by and --formula need --metadata, or a table of documents.")
    columns = question.columns(available, table.shown)
    gaps = {name: gap for name, record in records.items() if (gap := gap_in(record, columns))}
    if not (placed := {name: record for name, record in records.items() if name not in gaps}):
        raise WordfreqError(
            f"{table.shown}: no text has all of {', '.join(columns)}. Fill them in."
        )
    design_of(question, placed, table.shown, table.delimiter)
    return gaps


def _text(name: str, found: Measures, record: Record, named_by_user: bool) -> Text:
    each = found.texts[name]
    at, source = each.at, each.source
    assert at is not None
    titles = (value for column, value in record.items() if key(column) == "title" and value)
    has_own = not named_by_user and source["title"] != source["name"]
    title = next(titles, source["title"] if has_own else name)
    return Text(
        name, title, at.mean, at.interval, at.se, at.mle, at.types, at.subsamples, each.whole,
        record, source, tuple(each.warnings), found.curves.get(name, ()),
    )  # fmt: skip


def _differences(found: Measures, counted: str, seed: int) -> Iterator[Difference]:
    (method, tokens, _), shuffle = found.basis, generator(seed, Stream.SUBSAMPLE).permutation
    few = found.texts.items() if len(found.texts) <= limits.COMPARED_TEXTS else ()
    for (a, first), (b, second) in combinations(few, 2):
        assert first.at and second.at
        if method != "windows" and len(first.at.draws):
            differences = first.at.draws - shuffle(second.at.draws)
            lower, upper = np.quantile(differences, [0.025, 0.975]).tolist()
        else:
            freedom = windows.FREEDOM if method == "windows" else np.inf
            lower, upper = welch_interval(first.at, second.at, freedom)
        can_tell = words.can_tell(method, tokens, [first.tokens, second.tokens], counted)
        clear = is_clear((lower, upper), can_tell)
        yield Difference(a, b, first.at.mean - second.at.mean, (lower, upper), clear)
