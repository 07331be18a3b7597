"""`find`: the matches of a query, counted, set by group, and shown in their lines."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from ... import limits
from ...errors import UsageError, did_you_mean
from ...options import group
from ...settings import require_type
from ...sources.options import ReadOptions
from ...sources.resolve import Source
from ...sources.words.tokenize import Tokenizer
from ...stats.text.rates import Units, dispersion
from ..common import columns
from ..common.library import takes
from ..common.words.evidence import Evidence, likely_author
from ..common.words.groups import Grouping, by_column
from ..common.words.lines import Concordance, Line, evenly, why_no_lines
from ..common.words.reading import read_texts, sources_of, with_writing
from ..common.words.texts import Texts
from . import rates
from .hits import MATCH_NUMBER, Hits
from .options import FindOptions
from .query import Query
from .result import InText, Occurrences

SUGGESTED_FROM = 20_000  # of the commonest words


@takes(options=group(FindOptions), reading=group(ReadOptions))
def find(
    query: str,
    source: Any = None,
    *,
    text: str | Iterable[str] | None = None,
    tokens: Iterable[str] | None = None,
    options: FindOptions,
    reading: ReadOptions,
) -> Occurrences:
    """Find a word or phrase: its count, its rate, and its lines.

    Parameters
    ----------
    query
        A word or a phrase. ``*`` stands for any letters, and ``a|b`` for either.
    source, text, tokens
        One of them, as for `analyze`. With ``text_column``, the source may be a DataFrame.

    Returns
    -------
    Occurrences

    Examples
    --------
    >>> [(each.form, each.count) for each in wb.find("whale|whales", "moby-dick").forms]
    [('whale', 1030), ('whales', 246)]
    """
    require_type("query", query, str, "a word or a phrase")
    return find_in(query, sources_of(source, reading, text, tokens), reading, options)


def find_in(
    query: str, sources: Sequence[Source], reading: ReadOptions, options: FindOptions
) -> Occurrences:
    _require_a_word(query)
    if reading.ngram > 1:
        raise UsageError("A query may be a phrase, such as 'white *'. Leave out --ngram.")
    return find_among(query, read_texts([sources], with_writing(reading)), reading, options)


def find_among(query: str, texts: Texts, reading: ReadOptions, options: FindOptions) -> Occurrences:
    _require_a_word(query)
    hits = Hits.of(Query(query, texts, reading))
    evidence = Evidence.of(hits.texts, _of_the_matches, options.author)
    filled = np.flatnonzero(hits.texts.units.tokens)
    whole = rates.rate_in("all", filled, evidence)
    grouping = Grouping(None, {"all the texts": filled})
    if options.by:
        grouping = _by_column(hits.texts, options.by, reading)

    concordance = Concordance(texts, Tokenizer.of(reading), options.context)
    lines = _lines(hits, concordance, options)
    warnings = [*texts.warnings, *grouping.warnings, *evidence.warnings()]
    if whole.count:
        warnings += evidence.of_lone_authors(grouping)
        warnings += _of_gaps(hits, reading)
        warnings += _of_missing_lines(len(lines), whole.count, concordance, options)
    suspect = None if options.author else likely_author(texts, grouping)
    if suspect:
        warnings.append(columns.of_an_ignored_column(texts.records, suspect))

    counts = hits.counts.astype(int).tolist()
    lengths = hits.texts.units.tokens.astype(int).tolist()
    spread = Evidence(hits.texts, _of_the_matches).sample(filled)
    return Occurrences(
        query=query,
        count=whole.count,
        tokens=whole.tokens,
        rate=whole.rate,
        interval=whole.interval,
        unit=whole.unit,
        author=evidence.author,
        likely_author=suspect,
        texts_with=int(np.count_nonzero(counts)),
        dp=float(dispersion(spread.units)[0]) if spread.unit and whole.count else None,
        forms=hits.forms,
        by=grouping.column,
        groups=tuple(rates.by_group(grouping, evidence)) if options.by else (),
        difference=rates.difference(grouping, evidence),
        trend=rates.trend(grouping, evidence),
        texts=tuple(map(InText, texts.names, counts, lengths)),
        lines=tuple(lines),
        sources=tuple(texts.sources),
        warnings=tuple(warnings),
        records=texts.records,
        along=grouping.along,
        places=hits.places(),
        resembles="" if whole.count else _resembling(query, texts, reading),
    )


def _require_a_word(query: str) -> None:
    if not query.replace("|", " ").strip():
        raise UsageError("There is nothing to look for. Give a word or a phrase.")


def _of_the_matches(units: Units) -> Units:
    return units.columns(np.array([MATCH_NUMBER]))


def _by_column(texts: Texts, column: str, reading: ReadOptions) -> Grouping:
    grouping = by_column(texts, column, reading.decimal)
    if grouping.along is None and len(grouping.groups) > limits.RATED_GROUPS:
        raise UsageError(
            f"'{grouping.column}' has {len(grouping.groups):,} groups, and the limit is "
            f"{limits.RATED_GROUPS:,}. Choose some with --where. Each text's count is given "
            "without --by."
        )
    return grouping


def _lines(hits: Hits, concordance: Concordance, options: FindOptions) -> list[Line]:
    written = np.flatnonzero(concordance.is_written(hits.starts))
    chosen = evenly(written, options.limit or len(written))
    lines = concordance.lines(hits.starts[chosen], hits.lengths[chosen])
    if options.sort == "left":
        lines.sort(key=lambda line: _bare_words(line.left)[::-1])
    if options.sort == "right":
        lines.sort(key=lambda line: _bare_words(line.right))
    return lines


def _bare_words(context: str) -> list[str]:
    """Less their case and punctuation."""
    spaced = "".join(sign if sign.isalnum() else " " for sign in context.casefold())
    return spaced.split()


def _of_gaps(hits: Hits, reading: ReadOptions) -> Iterator[str]:
    if (reading.pos or reading.stopwords) and hits.lengths.max(initial=0) > 1:
        flag = "--pos" if reading.pos else "--stopwords"
        yield f"Words that {flag} leaves out may stand between those of a match."


def _of_missing_lines(
    lines: int, count: int, concordance: Concordance, options: FindOptions
) -> Iterator[str]:
    if lines < count and not concordance.is_whole:
        yield why_no_lines(concordance.texts)
    if lines < count and lines == options.limit > 0:
        yield (
            f"The lines of only {lines:,} of the {count:,} matches were kept, spread evenly. "
            "--limit 0 keeps all."
        )


def _resembling(query: str, texts: Texts, reading: ReadOptions) -> str:
    if set(query) & set("()[]{}+^$\\?"):
        return " A query is no regular expression: only * and | have a meaning of their own."
    if any(map(str.isdigit, query)) and texts.running.size:
        return " Digits are not counted as words."
    if reading.unit == "lemma" and not reading.guesses_lemmas:
        return " Only the lemmas are searched, and not their forms."
    commonest = np.argsort(-texts.units.totals)[:SUGGESTED_FROM]
    return did_you_mean(query, [texts.words[number] for number in commonest])
