"""`compare`: gathering the texts, measuring them, and setting them against each other."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ... import limits
from ...errors import UsageError, WordfreqError
from ...options import group
from ...sources.choice.metadata import Record
from ...sources.options import ReadOptions
from ...sources.tables.headers import key, named_column
from ...system.files import check_ours, check_writable
from ..common.basis import can_tell, counted, method_warnings
from ..common.command import command_line
from ..common.equal_length import Measures
from ..common.library import takes
from ..common.options import GroupOptions, ReportOptions
from ..common.result import write_report
from ..common.richness import MEASURES
from ..common.wording import titles_of
from . import authors, measure, pairs
from .findings import with_answers, with_groups
from .losses import with_losses
from .options import CompareOptions
from .question import Question
from .result import Comparison, ComparisonSettings, LeftOut, Text
from .texts import Texts, gather

SOURCES_REPEATED = 12  # in the command that a report names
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
    question = None
    if options.by or options.formula:
        question = Question.of(options.by, options.formula, options.author)
    texts = gather(given, reading, options, question)
    _require_comparable(texts, reading)
    table = texts.labels.table
    records = {name: texts.metadata.get(name, {}) for name in texts.names}
    warnings = list(texts.warnings)
    if question and any(records.values()):  # a fault in it is found before any file is read
        texts.leave_out(question.unplaced(records, table))
    else:
        warnings += texts.labels.lacking_a_row(records)

    if texts.few:
        measures = measure.of_few(texts, reading, options)
    else:
        measures = measure.of_many(texts, reading, options, out)
    measures.left_out = texts.left_out | measures.left_out
    for name, text in measures.texts.items():  # a file may have a header of its own
        records[name] = {**text.source.get("metadata", {}), **records[name]}
    if question:
        measures.leave_out(
            question.unplaced({name: records[name] for name in measures.texts}, table)
        )
    _require_two(measures, options)

    result = _comparison(measures, records, options, texts.named_by_user)
    result = replace(
        result,
        name_column=texts.labels.matched.column,
        unmatched_rows=tuple(texts.labels.matched.unmatched),
        subset=texts.subset,
        warnings=tuple(dict.fromkeys([*warnings, *result.warnings])),
    )
    if question is None:
        return result
    design = question.design({text.name: text.metadata for text in result.texts}, table)
    # Windows that are too short to tell two texts apart still serve for groups of many.
    by_windows = measures.basis.method == "windows"
    is_fair = by_windows or can_tell(measures.basis, measures.lengths, result.items)
    result = with_losses(with_groups(result, question, design, is_fair), records)
    return replace(result, next_command=_keywords_command(given, result, question, reading))


def _keywords_command(
    given: Any, result: Comparison, question: Question, reading: ReadOptions
) -> str | None:
    """For the same groups. What was given in memory has no name that could be typed."""
    if not result.by or result.items != "words":
        return None
    listed = given if isinstance(given, list | tuple) else [given]
    sources = [str(each) if isinstance(each, str | os.PathLike) else "SOURCE" for each in listed]
    if len(sources) > SOURCES_REPEATED:
        sources = ["SOURCE..."]
    author = question.author
    if result.likely_author:
        author = result.likely_author.column
    return command_line(["keywords", *sources], GroupOptions(by=result.by, author=author), reading)


def _comparison(
    measures: Measures, records: Mapping[str, Record], options: CompareOptions, keeps_names: bool
) -> Comparison:
    """Of the texts themselves, with no groups."""
    items = counted([text.source["items"] for text in measures.texts.values()])
    names = _measures_taken(measures)
    duplicates = authors.duplicates(
        {name: text.fingerprint for name, text in measures.texts.items()}
    )
    titles = titles_of(
        {
            name: _title(records[name], {} if keeps_names else text.source)
            for name, text in measures.texts.items()
        }
    )
    settings = options.settings
    result = Comparison(
        tokens=measures.basis.tokens,
        method=measures.basis.method,
        measure=options.measure,
        items=items,
        texts=tuple(
            _text(name, titles[name], measures, names, records[name]) for name in measures.texts
        ),
        left_out=tuple(LeftOut(name, reason) for name, reason in measures.left_out.items()),
        settings=ComparisonSettings(
            settings.prior, settings.min_count, settings.seed, options.window
        ),
        warnings=(*_warnings_of(measures, items, options), *authors.of_duplicates(duplicates)),
        duplicates=duplicates,
    )
    return with_answers(
        result, [pairs.answer(name, measures, items, options.seed) for name in names]
    )


def _measures_taken(measures: Measures) -> list[str]:
    """A measure that one text lacks is given up, so that no text is left out for it."""
    texts = measures.texts.values()
    basis = measures.basis
    shared = [name for name in basis.companions if all(name in text.companions for text in texts)]
    return [name for name in MEASURES if name == basis.measure or name in shared]


def _require_comparable(texts: Texts, reading: ReadOptions) -> None:
    if len(texts.names) < 2 and texts.subset:
        raise WordfreqError("--where keeps only one text, and a comparison takes two. Widen it.")
    if len(texts.names) < 2:
        raise UsageError(
            "A comparison takes two or more texts, or a folder of them. If this is a table with "
            "a text in each row, name their column with --text-column. For a play or a "
            "transcript, add --split speaker."
        )
    if reading.name_column and not texts.labels.table.rows:
        columns = list(texts.metadata.get(texts.names[0], {}))
        named_column("The documents' metadata", columns, len(columns), reading.name_column)


def _require_two(measures: Measures, options: CompareOptions) -> None:
    if len(measures.texts) >= 2:
        return
    name, reason = list(measures.left_out.items())[-1]
    message = f"Fewer than two texts are left to compare. {name}: {reason}"
    if options.tokens:
        message += " Lower --tokens."
    raise WordfreqError(message)


def _warnings_of(measures: Measures, items: str, options: CompareOptions) -> list[str]:
    texts = measures.texts.values()
    warnings = [*measures.warnings, *method_warnings(measures.basis, measures.lengths, items)]
    if measures.basis.tokens and any(text.is_cut for text in texts):
        warnings.append(
            "A cut list does not tell the length of its text, so the lengths compared are only "
            "those of the listed words."
        )
    if options.window != CompareOptions.window and options.measure != "mattr":
        warnings.append("--window applies only to --measure mattr, and was ignored.")
    if len(texts) <= limits.COMPARED_TEXTS:
        warnings += [warning for text in texts for warning in text.warnings]
    return warnings


def _text(name: str, title: str, measures: Measures, taken: Sequence[str], record: Record) -> Text:
    measured = measures.texts[name]
    assert measured.at is not None
    return Text(
        name=name,
        title=title,
        mean=measured.at.mean,
        interval=measured.at.interval,
        se=measured.at.se,
        mle=measured.at.mle,
        types=measured.at.types,
        subsamples=measured.at.subsamples,
        measures={each: measured.figure(each).mean for each in taken},
        whole=measured.whole,
        metadata=record,
        source=measured.source,
        warnings=tuple(measured.warnings),
        curve=measures.curves.get(name, ()),
    )


def _title(record: Record, source: Mapping[str, Any]) -> str:
    """That of the metadata, or else the source's own, if it has one."""
    for column, value in record.items():
        if key(column) == "title" and value:
            return value
    if source and source["title"] != source["name"]:
        return source["title"]
    return ""
