"""`compare`: gathering the texts, measuring them, and setting them against each other."""

from collections.abc import Iterator, Mapping
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np

from ... import limits
from ...errors import UsageError, WordfreqError
from ...options import group
from ...report.numbers import some_of
from ...settings import Stream, generator
from ...sources.options import ReadOptions
from ...sources.tables.headers import key, named_column
from ...stats.text import windows
from ...stats.text.windows import AtLength, welch_interval
from ...system.files import check_ours, check_writable
from ..common.basis import Basis, can_tell, counted, method_warnings
from ..common.equal_length import Measures
from ..common.library import takes
from ..common.options import ReportOptions
from ..common.result import write_report
from . import measure, metadata
from .groups import Question, lost_groups, with_groups
from .metadata import Matched, Metadata, Record
from .options import CompareOptions
from .result import Comparison, ComparisonSettings, Difference, LeftOut, Text, is_clear
from .texts import Texts, gather

_OWN_FILES = ("index.html", "result.json", "texts.csv")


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
        folder, archive or table of documents, or a DataFrame with ``text_column``. With ``out``, a
        second call resumes.

    Returns
    -------
    Comparison

    Examples
    --------
    >>> result = wb.compare({"Joyce": "ulysses", "Tolstoy": "war-and-peace"}, tokens=10_000)
    >>> [(pair.a, pair.b, pair.mean > 0, pair.clear) for pair in result.differences]
    [('Joyce', 'Tolstoy', True, True)]
    """
    result = compare_sources(texts, reading, options, report.out)
    if report.out:
        write_report(result, report.out)
    return result


def compare_sources(
    given: Any, reading: ReadOptions, options: CompareOptions, out: Path | None
) -> Comparison:
    if out:
        check_writable(out)
        check_ours(out, _OWN_FILES)
    question = Question.of(options.by, options.formula) if options.by or options.formula else None
    table = _metadata_table(options, question)
    texts = gather(given, reading, options, table)
    matched, records = _with_metadata(texts, table, options.name_column)
    warnings = [*table.warnings, *texts.warnings]
    if matched.unmatched:
        warnings.append(f"{table.shown} has rows that name no text: {some_of(matched.unmatched)}.")

    if question and any(records.values()):  # a fault in it is found before any file is read
        texts.leave_out(question.unplaced(records, table))
    elif table.rows and (lacking := [name for name in records if name not in matched.rows]):
        warnings.append(f"The metadata has no row for {some_of(lacking)}.")

    if texts.few:
        measures = measure.of_few(texts.few, reading, options)
    else:
        measures = measure.of_many(texts.items, reading, options, out)
    measures.left_out = texts.left_out | measures.left_out
    for name, text in measures.texts.items():  # a file may have a header of its own
        records[name] = text.source.get("metadata", {}) | records[name]
    if question:
        measures.leave_out(
            question.unplaced({name: records[name] for name in measures.texts}, table)
        )
    _require_two(measures, options)
    if options.by:
        warnings += lost_groups(options.by, records, measures.texts)

    items = counted([text.source["items"] for text in measures.texts.values()])
    result = Comparison(
        tokens=measures.basis.tokens,
        method=measures.basis.method,
        measure=options.measure,
        items=items,
        texts=tuple(_text(name, measures, records[name], texts) for name in measures.texts),
        differences=tuple(_differences(measures, items, options.seed)),
        left_out=tuple(LeftOut(name, reason) for name, reason in measures.left_out.items()),
        name_column=matched.column,
        unmatched_rows=tuple(matched.unmatched),
        settings=ComparisonSettings(options.settings.prior, options.min_count, options.seed),
        warnings=tuple(dict.fromkeys([*warnings, *_warnings_of(measures, items)])),
    )
    if question is None:
        return result
    design = question.design({text.name: text.metadata for text in result.texts}, table)
    # Windows that are too short to tell two texts apart still serve for groups of many.
    by_windows = measures.basis.method == "windows"
    is_fair = by_windows or can_tell(measures.basis, measures.lengths, items)
    return with_groups(result, question, design, is_fair)


def _metadata_table(options: CompareOptions, question: Question | None) -> Metadata:
    if options.metadata is None:
        return Metadata("The metadata", {})
    wanted = question.wanted if question else []
    if options.name_column:
        wanted.append(options.name_column)
    return metadata.load(options.metadata, wanted)


def _with_metadata(
    texts: Texts, table: Metadata, name_column: str | None
) -> tuple[Matched, dict[str, Record]]:
    """Which row of the table is about which text, and all that is known of each text."""
    aliases = texts.aliases()
    if len(aliases) < 2:
        raise UsageError(
            "A comparison takes two or more texts, or a folder of them. If this is a table with "
            "a text in each row, name their column with --text-column."
        )
    matched = metadata.match(table, aliases, name_column) if table.rows else Matched(None, {}, [])
    records = {name: texts.metadata.get(name, {}) | matched.rows.get(name, {}) for name in aliases}
    if name_column and not table.rows:
        columns = list(next(iter(records.values())))
        named_column("The documents' metadata", columns, len(columns), name_column)  # or raises
    return matched, records


def _require_two(measures: Measures, options: CompareOptions) -> None:
    if len(measures.texts) >= 2:
        return
    name, reason = list(measures.left_out.items())[-1]
    message = f"Fewer than two texts are left to compare. {name}: {reason}"
    if options.tokens:
        message += " Lower --tokens."
    raise WordfreqError(message)


def _warnings_of(measures: Measures, items: str) -> list[str]:
    texts = measures.texts.values()
    warnings = [*measures.warnings, *method_warnings(measures.basis, measures.lengths, items)]
    if measures.basis.tokens and any(text.is_cut for text in texts):
        warnings.append(
            "A cut list does not tell the length of its text, so the lengths compared are only "
            "those of the listed words."
        )
    if len(texts) <= limits.COMPARED_TEXTS:
        warnings += [warning for text in texts for warning in text.warnings]
    return warnings


def _text(name: str, measures: Measures, record: Record, texts: Texts) -> Text:
    measured = measures.texts[name]
    assert measured.at is not None
    return Text(
        name=name,
        title=_title(name, record, {} if texts.named_by_user else measured.source),
        mean=measured.at.mean,
        interval=measured.at.interval,
        se=measured.at.se,
        mle=measured.at.mle,
        types=measured.at.types,
        subsamples=measured.at.subsamples,
        whole=measured.whole,
        metadata=record,
        source=measured.source,
        warnings=tuple(measured.warnings),
        curve=measures.curves.get(name, ()),
    )


def _title(name: str, record: Record, source: Mapping[str, Any]) -> str:
    """That of the metadata, or else the source's own, or else its name."""
    for column, value in record.items():
        if key(column) == "title" and value:
            return value
    if source and source["title"] != source["name"]:
        return source["title"]
    return name


def _differences(measures: Measures, items: str, seed: int) -> Iterator[Difference]:
    if len(measures.texts) > limits.COMPARED_TEXTS:
        return
    rng = generator(seed, Stream.SUBSAMPLE)
    for (a, first), (b, second) in combinations(measures.texts.items(), 2):
        assert first.at and second.at
        interval = _interval_of_difference(first.at, second.at, measures.basis, rng)
        is_fair = can_tell(measures.basis, [first.tokens, second.tokens], items)
        yield Difference(
            a, b, first.at.mean - second.at.mean, interval, is_clear(interval, is_fair)
        )


def _interval_of_difference(
    first: AtLength, second: AtLength, basis: Basis, rng: np.random.Generator
) -> tuple[float, float]:
    if basis.method == "windows":
        return welch_interval(first, second, windows.FREEDOM)
    if first.draws is None or second.draws is None:  # the texts of a corpus keep none
        return welch_interval(first, second, np.inf)
    differences = first.draws - rng.permutation(second.draws)
    lower, upper = np.quantile(differences, [0.025, 0.975]).tolist()
    return lower, upper
