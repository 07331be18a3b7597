"""`keywords`: reading the texts, testing each word, and saying how far that can be trusted."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from ...errors import WordfreqError
from ...options import group
from ...sources.options import ReadOptions
from ...sources.resolve import name_of
from ...sources.words.tokenize import Tokenizer
from ...stats.text import rates
from ..common import columns
from ..common.documents import distinct_names
from ..common.library import takes
from ..common.words.evidence import Evidence, likely_author, weakest
from ..common.words.lines import Concordance, why_no_lines
from ..common.words.reading import read_texts, several_sources, with_writing
from ..common.words.runs import in_runs
from ..common.words.texts import Places, Texts
from .contrasts import contrasted
from .examples import examples, leading
from .options import KeywordOptions
from .question import Question
from .result import Change, Group, Keywords, LikelyAuthor, Word
from .trends import changes

CONTEXT = 8  # words


@takes(options=group(KeywordOptions), reading=group(ReadOptions))
def keywords(texts: Any, *more: Any, options: KeywordOptions, reading: ReadOptions) -> Keywords:
    """Find the words in which texts, or groups of texts, differ.

    Parameters
    ----------
    texts, more
        Two or more of anything that `analyze` takes as ``data``: one after the other, in a list,
        or in a mapping from their names. Each is a group. Or one corpus, with ``by``: a folder,
        an archive, a table of documents, or a DataFrame with ``text_column``.

    Returns
    -------
    Keywords

    Examples
    --------
    >>> result = wb.keywords({"Melville": "moby-dick", "Tolstoy": "war-and-peace"})
    >>> result.unit, [group.name for group in result.groups]
    ('stretch', ['Melville', 'Tolstoy'])
    """
    return keywords_of([texts, *more] if more else texts, reading, options)


def keywords_of(given: Any, reading: ReadOptions, options: KeywordOptions) -> Keywords:
    texts, names = _read(given, reading, options)
    return keywords_among(texts, names, reading, options)


def keywords_among(
    texts: Texts, names: Sequence[str], reading: ReadOptions, options: KeywordOptions
) -> Keywords:
    """``names`` are those of the sources."""
    if reading.ngram > 1:
        texts = in_runs(texts, reading.ngram, options.min_count)
    question = Question.of(texts, names, reading, options)
    tested = _tested(texts, question, options.min_count)
    words = [texts.words[number] for number in tested]
    evidence_by = partial(Evidence.of, texts, lambda units: units.columns(tested))
    evidence = evidence_by(options.author)
    groups, found = _answer(question, evidence, words)
    warnings = [*texts.warnings, *question.grouping.warnings, *evidence.warnings()]
    warnings += evidence.of_lone_authors(question.grouping)

    suspect = None
    if not options.author and (column := likely_author(texts, question.grouping)):
        suspect = _as_the_author(column, question, evidence_by(column), words)
        warnings.append(columns.of_an_ignored_column(texts.records, column))

    found.sort(key=_best_first)
    leaders = leading(groups, found)
    concordance = Concordance(texts, Tokenizer.of(reading), CONTEXT)
    shown = tuple(examples(leaders, question.grouping.groups, concordance, reading.ngram))
    is_testable = any(word.clear is not None for word in found)
    g2_limit = rates.log_likelihood_limit(len(words))
    return Keywords(
        kind=question.kind,
        by=question.grouping.column,
        unit=weakest(each.unit for each in groups if each.unit) if is_testable else None,
        author=evidence.author,
        likely_author=suspect,
        min_count=options.min_count,
        ngram=reading.ngram,
        tested=len(words),
        clear=_clear_among(found) if is_testable else None,
        g2_passes=len({word.word for word in found if word.g2 > g2_limit}),
        groups=tuple(groups),
        words=tuple(found),
        examples=shown,
        sources=tuple(texts.sources),
        warnings=tuple(warnings),
        leading=leaders,
        why_no_lines="" if concordance.is_whole else why_no_lines(texts),
    )


def _read(given: Any, reading: ReadOptions, options: KeywordOptions) -> tuple[Texts, list[str]]:
    """The texts, and the names of their sources. With --by all of those are one corpus."""
    sources = several_sources(given, reading)
    if options.by:
        sources = [list(chain.from_iterable(sources))]
    names = distinct_names([name_of(each) for each in sources])
    if isinstance(given, Mapping) and not options.by:
        names = list(map(str, given))
    return read_texts(sources, with_writing(reading)), names


def _tested(texts: Texts, question: Question, min_count: int) -> Places:
    is_named = np.array([bool(word.strip()) for word in texts.words])
    totals = texts.units.rows(question.grouping.placed).totals * is_named
    if totals.max() < min_count:
        raise WordfreqError(
            f"Nothing occurs {min_count:,} times or more in these texts. Lower --min-count."
        )
    return np.flatnonzero(totals >= min_count)


def _answer(
    question: Question, evidence: Evidence, words: Sequence[str]
) -> tuple[list[Group], list[Any]]:
    if question.kind == "trend":
        return changes(question.grouping, evidence, words)
    return contrasted(question, evidence, words)


def _as_the_author(
    column: str, question: Question, evidence: Evidence, words: Sequence[str]
) -> LikelyAuthor:
    try:
        _, found = _answer(question, evidence, words)
    except WordfreqError:  # they are too few to show anything
        return LikelyAuthor(column, 0)
    return LikelyAuthor(column, _clear_among(found))


def _clear_among(found: Sequence[Word | Change]) -> int:
    return len({word.word for word in found if word.clear})


def _best_first(word: Word | Change) -> tuple[bool, float, float]:
    p_value = 1 if word.p_value is None else word.p_value
    return not word.clear, p_value, -word.g2
