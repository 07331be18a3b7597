"""A source once it has been read: its counts, their order, and how they came about."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .. import limits
from ..corpus import Order
from ..counts import Spectrum, WordCounts
from ..errors import NoTextError, UsageError, WordfreqError
from ..options import flag_of
from .collector import Collector
from .options import ReadOptions
from .raw.spans import token_too_long
from .tables.counts import CountTable
from .words import doubts
from .words.tokenize import filtered

FILES_RECORDED = 1000
WARNINGS_SHOWN = 5


@dataclass(frozen=True)
class Corpus:
    name: str
    title: str
    origin: str  # "text", "table" or "bundled-counts"
    read_as: str  # for people: one line
    items: str  # what was counted, in the plural
    details: Mapping[str, Any]  # every choice that had a say, and the files
    spectrum: Spectrum = field(repr=False)
    counts: WordCounts | None = field(repr=False)  # None where the items have no names
    order: Order | None = field(repr=False)  # None unless it was asked for and is known
    warnings: tuple[str, ...]

    def provenance(self) -> dict[str, Any]:
        names = ("name", "title", "origin", "read_as", "items")
        return {name: getattr(self, name) for name in names} | dict(self.details)


def assemble(collector: Collector, name: str, shown: str) -> Corpus:
    """``shown`` is the source as messages name it."""
    options, texts, tables = collector.options, collector.texts, collector.tables
    warnings = _gathered_warnings(collector, shown)
    data: Mapping[str, int] | Spectrum
    if tables:
        data, read_as = _summed(tables, options)
        warnings += [warning for table in tables for warning in table.warnings]
    else:
        data, read_as = _words(collector, shown, warnings)

    heeded = collector.heeded | {"stopwords", "stem", "items", "ngram"}
    choices, ignored = heeded_choices(options, heeded, shown)
    warnings += ignored
    if "tokenizer" in heeded:
        choices = {"tokenizer": options.tokenizer, "keep_case": options.keep_case} | choices
    if rules := _word_rules(options, heeded):
        read_as += f"; {rules}"

    records = [part.record for part in tables] or [part.record for part in texts]
    details = {"file_count": len(records), "files": records[:FILES_RECORDED]}
    details = dict(records[0]) if len(records) == 1 else details
    counts = _kept_words(data, options, shown)
    return Corpus(
        name=name,
        title=str(details.pop("title", name)),
        origin=str(details.pop("origin", "table" if tables else "text")),
        read_as=read_as,
        items=options.items or ("words" if all(table.of_words for table in tables) else "items"),
        details=choices | details,
        spectrum=data if isinstance(data, Spectrum) else counts.spectrum,
        counts=counts or None,
        order=None if tables else collector.order,
        warnings=tuple(warnings),
    )


def heeded_choices(
    options: ReadOptions, heeded: set[str], shown: str
) -> tuple[dict[str, Any], list[str]]:
    """The user's choices that had a say, and a warning for each that had none."""
    choices = options.choices()
    ignored = [
        f"{flag_of(name)} does not apply to {shown}, and was ignored."
        for name in choices
        if name not in heeded
    ]
    return {name: value for name, value in choices.items() if name in heeded}, ignored


def _gathered_warnings(collector: Collector, shown: str) -> list[str]:
    """Of all the files together. Raises if they make no corpus."""
    texts, tables, skipped = collector.texts, collector.tables, collector.skipped
    if not texts and not tables:
        nothing = f"{shown} holds no text or table. Check that it is the right one."
        raise NoTextError(skipped[0] if len(skipped) == 1 else nothing)
    if texts and tables:
        raise WordfreqError(
            f"{shown} holds both texts and tables, such as {tables[0].name}. "
            "Count each kind by itself; if those files are prose, say --format text."
        )
    warnings = list(collector.warnings)
    if (more := len(warnings) - WARNINGS_SHOWN) > 0:
        warnings[WARNINGS_SHOWN:] = [f"{more:,} more files of {shown} have warnings."]
    if about := collector.about_it:
        warnings.append(
            f"Left out {', '.join(about[:3])}{' and more' * bool(about[3:])}: by the name, "
            "about the corpus and not part of it. Name a file itself to count it."
        )
    if skipped:
        warnings.append(
            f"{len(skipped):,} of the files in {shown} could not be counted and were "
            f"left out. The first: {skipped[0]}"
        )
    return warnings


def _words(collector: Collector, shown: str, warnings: list[str]) -> tuple[dict[str, int], str]:
    (words, lost), texts, options = collector.stream.words(), collector.texts, collector.options
    if not words:
        rule = " of the letters a to z" if options.tokenizer == "paper" else ""
        raise NoTextError(
            f"{shown} holds no run of {options.ngram} words. Lower --ngram."
            if options.ngram > 1
            else f"{shown} holds no words{rule}, only punctuation, digits or other signs. "
            "If it is a table of counts, say --format table."
        )
    if max(map(len, words)) > limits.TOKEN_CHARACTERS:
        raise token_too_long(shown)
    if "tokenizer" in collector.heeded and options.ngram == 1:
        warnings += doubts.of_words(shown, words, lost, options)
    if len(texts) == 1:
        return words, texts[0].read_as
    stripped = sum(text.record.get("boilerplate_removed", False) for text in texts)
    less = f", {stripped:,} less their Gutenberg boilerplate" if stripped else ""
    kinds = Counter(text.record.get("kind", "text") for text in texts)
    of_kinds = ", ".join(f"{count:,} {kind}" for kind, count in kinds.items())
    return (
        words,
        f"{len(texts):,} texts as one corpus{f' ({of_kinds})' * ({*kinds} != {'text'})}{less}",
    )


def _summed(
    tables: list[CountTable], options: ReadOptions
) -> tuple[Mapping[str, int] | Spectrum, str]:
    if options.names_a_part and tables[0].record:
        raise UsageError(
            f"--start, --end and --lines are for texts, and {tables[0].name} is a table."
        )
    if options.needs_annotation or options.ngram > 1:
        raise UsageError(
            f"--unit, --pos and --ngram are for texts, and {tables[0].name} is a table."
        )
    if len(tables) == 1:
        return tables[0].data, tables[0].read_as
    total: Counter[str] = Counter()
    for table in tables:
        if isinstance(table.data, Spectrum):
            raise WordfreqError(
                f"{table.name} does not name its items, so it cannot be added to other tables. "
                "Use `wordfreq batch` to analyse each by itself."
            )
        total.update(table.data)
    return total, f"{len(tables):,} count tables, summed"


def _kept_words(data: Mapping[str, int] | Spectrum, options: ReadOptions, shown: str) -> WordCounts:
    if options.ngram > 1 and not isinstance(data, Spectrum):
        return WordCounts(data)  # its words were filtered before they were joined
    changed = options.stopwords or options.stem
    if isinstance(data, WordCounts) and not changed:
        return data
    if changed and isinstance(data, Spectrum):
        raise UsageError(f"--stopwords and --stem need words, and {shown} has counts alone.")
    counts = WordCounts({} if isinstance(data, Spectrum) else filtered(data, options))
    if changed and not counts:
        raise NoTextError(f"Every word of {shown} is a stop word. Shorten the --stopwords list.")
    return counts


def _word_rules(options: ReadOptions, heeded: set[str]) -> str:
    parts = {
        "tokenizer": f"tokeniser '{options.tokenizer}'",
        "unit": f"the corpus's own tokens, by {options.unit}",
        "pos": options.pos and f"only {', '.join(options.pos)}",
        "exclude": options.exclude and f"without {', '.join(options.exclude)}",
        "word_rules": options.word_rules and f"rules for '{options.word_rules}'",
        "join_hyphens": options.join_hyphens and "hyphens at line ends joined",
        "keep_case": options.keep_case and "case kept",
        "stopwords": options.stopwords and f"{len(options.stopwords):,} stop words left out",
        "stem": options.stem and f"stemmed as {options.stem}",
        "ngram": options.ngram > 1 and f"each run of {options.ngram} words counted as one",
    }
    return ", ".join(str(part) for name, part in parts.items() if part and name in heeded)
