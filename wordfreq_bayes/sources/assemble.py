"""From what a collector has gathered to a corpus, with a line on how it was read."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

from .. import limits
from ..corpus import Corpus
from ..counts import Spectrum, WordCounts
from ..errors import NoTextError, UnlikeError, UsageError
from .collector import Collector
from .log import CountedText, Log, heeded_choices
from .options import ReadOptions
from .raw.spans import token_too_long
from .tables.counts import CountTable
from .words import doubts
from .words.tokenize import filtered

FILES_RECORDED = 1000
WARNINGS_SHOWN = 5
NAMES_SHOWN = 3
_ALWAYS_HEEDED = {"stopwords", "stem", "items", "ngram", "decimal", "where"}


def assemble(collector: Collector, name: str, shown: str) -> Corpus:
    """``shown`` is the source as messages name it."""
    options = collector.options
    log = collector.log
    subset, warnings = collector.selection.outcome(shown)
    _require_one_kind(log, shown)
    warnings += _warnings_of_the_files(log, shown)
    data: Mapping[str, int] | Spectrum
    if log.tables:
        data, read_as = _summed(log.tables, options)
        warnings += [warning for table in log.tables for warning in table.warnings]
    else:
        data, doubtful = _words(collector, shown)
        read_as = _texts_read_as(log.texts)
        warnings += doubtful

    heeded = log.heeded | _ALWAYS_HEEDED
    choices, ignored = heeded_choices(options, heeded, shown)
    warnings += ignored
    if "tokenizer" in heeded:
        choices = {"tokenizer": options.tokenizer, "keep_case": options.keep_case} | choices
    if rules := _rules_in_words(options, heeded):
        read_as += f"; {rules}"

    details = _files_of(log)
    if subset:
        read_as += f"; {subset.in_words()}"
        details["subset"] = asdict(subset)
    counts = _kept_words(data, options, shown)
    of_words = all(table.of_words for table in log.tables)
    return Corpus(
        name=name,
        title=str(details.pop("title", name)),
        origin=str(details.pop("origin", "table" if log.tables else "text")),
        read_as=read_as,
        items=options.items or ("words" if of_words else "items"),
        details=choices | details,
        warnings=tuple(warnings),
        spectrum=data if isinstance(data, Spectrum) else counts.spectrum,
        counts=counts or None,
        order=None if log.tables else collector.order,
        documents=collector.documents(),
    )


def _require_one_kind(log: Log, shown: str) -> None:
    if log.texts and log.tables:
        raise UnlikeError(
            f"{shown} holds both texts and tables, such as {log.tables[0].name}. "
            "Count each kind by itself; if those files are prose, say --format text."
        )
    if log.texts or log.tables:
        return
    if len(log.skipped) == 1:
        raise NoTextError(log.skipped[0])
    raise NoTextError(f"{shown} holds no text or table. Check that it is the right one.")


def _warnings_of_the_files(log: Log, shown: str) -> list[str]:
    distinct = list(dict.fromkeys(log.warnings))
    warnings = distinct[:WARNINGS_SHOWN]
    if len(distinct) > WARNINGS_SHOWN:
        more = len(distinct) - WARNINGS_SHOWN
        warnings.append(f"{more:,} more files of {shown} have warnings.")
    if log.about_it:
        names = ", ".join(log.about_it[:NAMES_SHOWN])
        if len(log.about_it) > NAMES_SHOWN:
            names += " and more"
        warnings.append(
            f"Left out {names}: by the name, about the corpus and not part of it. Name a file "
            "itself to count it."
        )
    if log.skipped:
        warnings.append(
            f"{len(log.skipped):,} of the files in {shown} could not be counted and were "
            f"left out. The first: {log.skipped[0]}"
        )
    return warnings


def _files_of(log: Log) -> dict[str, Any]:
    records = [table.record for table in log.tables] + [text.record for text in log.texts]
    if len(records) == 1:
        return dict(records[0])
    return {"file_count": len(records), "files": records[:FILES_RECORDED]}


def _words(collector: Collector, shown: str) -> tuple[dict[str, int], list[str]]:
    """The counts of the texts, and what is doubtful about them."""
    options = collector.options
    words, lost = collector.stream.words()
    if not words and options.ngram > 1:
        raise NoTextError(f"{shown} holds no run of {options.ngram} words. Lower --ngram.")
    if not words:
        rule = " of the letters a to z" if options.tokenizer == "paper" else ""
        raise NoTextError(
            f"{shown} holds no words{rule}, only punctuation, digits or other signs. "
            "If it is a table of counts, say --format table."
        )
    if not collector.keeps_documents:  # or else that one document fails, when it is cut out
        require_short_words(words, shown)
    if "tokenizer" in collector.log.heeded and options.ngram == 1:
        return words, list(doubts.of_words(shown, words, lost, options))
    return words, []


def require_short_words(words: Iterable[str], shown: str) -> None:
    if max(map(len, words)) > limits.TOKEN_CHARACTERS:
        raise token_too_long(shown)


def _texts_read_as(texts: list[CountedText]) -> str:
    if len(texts) == 1:
        return texts[0].read_as
    read_as = f"{len(texts):,} texts as one corpus"
    kinds = Counter(text.record.get("kind", "text") for text in texts)
    if set(kinds) != {"text"}:
        listing = ", ".join(f"{count:,} {kind}" for kind, count in kinds.items())
        read_as += f" ({listing})"
    if stripped := [text for text in texts if text.record.get("boilerplate_removed")]:
        read_as += f", {len(stripped):,} less their Gutenberg boilerplate"
    return read_as


def _summed(
    tables: list[CountTable], options: ReadOptions
) -> tuple[Mapping[str, int] | Spectrum, str]:
    """The counts of the tables together, and how they were read."""
    first = tables[0]
    if options.names_a_part and first.record:
        raise UsageError(f"--start, --end and --lines are for texts, and {first.name} is a table.")
    if options.needs_annotation or options.ngram > 1:
        raise UsageError(f"--unit, --pos and --ngram are for texts, and {first.name} is a table.")
    if len(tables) == 1:
        return first.data, first.read_as
    total: Counter[str] = Counter()
    for table in tables:
        if isinstance(table.data, Spectrum):
            raise UnlikeError(
                f"{table.name} does not name its items, so it cannot be added to other tables. "
                "Run them as a batch, which analyses each by itself."
            )
        total.update(table.data)
    return total, f"{len(tables):,} count tables, summed"


def _kept_words(data: Mapping[str, int] | Spectrum, options: ReadOptions, shown: str) -> WordCounts:
    """Less the stop words, and merged by stem. Empty where the items have no names."""
    is_filtered = bool(options.stopwords or options.stem)
    if isinstance(data, Spectrum):
        if is_filtered:
            raise UsageError(f"--stopwords and --stem need words, and {shown} has counts alone.")
        return WordCounts({})
    # The words of an n-gram were filtered before they were joined.
    if not is_filtered or options.ngram > 1:
        return data if isinstance(data, WordCounts) else WordCounts(data)
    counts = WordCounts(filtered(data, options))
    if not counts:
        raise NoTextError(f"Every word of {shown} is a stop word. Shorten the --stopwords list.")
    return counts


def _rules_in_words(options: ReadOptions, heeded: set[str]) -> str:
    """The options that decided what a word is."""
    phrases = {
        "tokenizer": f"tokeniser '{options.tokenizer}'",
        "unit": f"the corpus's own tokens, by {options.unit}",
        "language": f"lemmas guessed by simplemma for '{options.language}'",
        "pos": f"only {', '.join(options.pos)}",
        "exclude": f"without {', '.join(options.exclude)}",
        "word_rules": f"rules for '{options.word_rules}'",
        "join_hyphens": "hyphens at line ends joined",
        "keep_case": "case kept",
        "stopwords": f"{len(options.stopwords or ()):,} stop words left out",
        "stem": f"stemmed as {options.stem}",
        "ngram": f"each run of {options.ngram} words counted as one",
    }
    worth_saying = heeded & {"tokenizer", "unit", *options.choices()}
    if "language" in worth_saying:
        worth_saying.remove("unit")
    return ", ".join(phrase for name, phrase in phrases.items() if name in worth_saying)
