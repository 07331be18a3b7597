"""The questions that can be asked. Each calls its feature, and names the like command."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ..features.analyze.options import AnalyzeOptions
from ..features.analyze.task import ORDER_TOKENS, analyze_corpus
from ..features.common.command import command_line
from ..features.common.documents import distinct_names
from ..features.common.result import report_of
from ..features.common.words.reading import texts_of, with_writing
from ..features.compare.options import CompareOptions
from ..features.compare.task import compare_sources
from ..features.compare.texts import goes_by_files
from ..features.count import sections as word_list
from ..features.count.options import CountOptions
from ..features.find.options import FindOptions
from ..features.find.task import find_among
from ..features.growth.options import GrowthOptions
from ..features.growth.task import growth_of_corpus
from ..features.keywords.options import KeywordOptions
from ..features.keywords.task import keywords_among
from ..options import Option, Options
from ..report.section import Report
from ..sources.options import ReadOptions
from ..sources.parts import has_a_file_for_each_text
from ..sources.resolve import Source
from .collection import typed
from .controls import Entered, declared, values_of
from .held import Held

PACKED = "texts.zip"
NGRAM = declared(["ngram"], ReadOptions)


class Found(NamedTuple):
    report: Report
    command: str


@dataclass(frozen=True)
class View:
    label: str
    purpose: str
    ask: Callable[[Held, Any, Entered], Found]  # with its options, and all that was entered
    record: type[Options]
    table: str  # the file with its main table
    first: Sequence[str] = ()  # the options in sight
    further: Sequence[str] = ()
    waits_for: str | None = None  # the field without which only its form is shown

    def options(self, keywords: Sequence[str]) -> list[Option]:
        return declared(keywords, ReadOptions, self.record)

    @property
    def keywords(self) -> list[str]:
        return [*self.first, *self.further]

    def answer(self, held: Held, entered: Entered) -> Found:
        own = [option for option in self.options(self.keywords) if option not in NGRAM]
        return self.ask(held, self.record(**values_of(own, entered)), entered)


def _command(held: Held, options: Options, *words: str, of: Iterable[Source] = ()) -> str:
    """For the sources of the corpus, or else ``of`` others."""
    sources = map(typed, of or held.sources)
    return command_line([*words, *sources], options, held.reading)


def _words(held: Held, options: CountOptions, _: Entered) -> Found:
    return Found(word_list.describe(held.corpus), _command(held, options, "count"))


def _find(held: Held, options: FindOptions, entered: Entered) -> Found:
    query = entered["query"]
    result = find_among(query, held.texts, held.reading, options)
    if query.startswith("-"):
        query = f" {query}"  # or it would be taken for a flag
    return Found(report_of(result), _command(held, options, "find", query))


def _keywords(held: Held, options: KeywordOptions, entered: Entered) -> Found:
    reading = replace(held.reading, **values_of(NGRAM, entered))
    asking = replace(held, reading=reading)
    if len(held.collection.texts) == 1 or options.by:
        result = keywords_among(held.texts, [held.corpus.name], reading, options)
        return Found(report_of(result), _command(asking, options, "keywords"))
    corpora = held.by_source()
    texts = texts_of(list(corpora.values()), with_writing(reading))
    names = distinct_names([source.name for source in corpora])
    result = keywords_among(texts, names, reading, options)
    return Found(report_of(result), _command(asking, options, "keywords", of=corpora))


def _compare(held: Held, options: CompareOptions, _: Entered) -> Found:
    """As in the command, each of a few sources is one text, unless options ask for more."""
    by_files = goes_by_files(held.collection.are_folders, held.reading, options)
    is_of_sources = held.beside or not by_files
    if is_of_sources and not options.by:
        corpora = held.by_source()
        result = compare_sources(list(corpora.values()), held.reading, options, None)
        return Found(report_of(result), _command(held, options, "compare", of=corpora))

    result = compare_sources(held.corpus, held.reading, options, None)
    result = replace(result, next_command=None)  # the page links to the keywords
    if _command_finds_the_texts(held, by_files):
        return Found(report_of(result), _command(held, options, "compare"))
    return Found(report_of(result), command_line(["compare", PACKED], options, held.reading))


def _command_finds_the_texts(held: Held, by_files: bool) -> bool:
    """`compare` looks for rows and members only in a single file, so several must be packed."""
    if held.collection.are_folders == [False]:
        return True
    are_files = has_a_file_for_each_text(held.corpus, held.sources, held.reading)
    return by_files and bool(are_files or held.reading.split)


def _growth(held: Held, options: GrowthOptions, _: Entered) -> Found:
    result = growth_of_corpus(held.corpus, options)
    return Found(report_of(result), _command(held, options, "growth"))


def _fit(held: Held, options: AnalyzeOptions, _: Entered) -> Found:
    result = analyze_corpus(held.corpus.as_if_read_to(ORDER_TOKENS), options.settings)
    return Found(report_of(result), _command(held, options, "analyze"))


VIEWS: Mapping[str, View] = {
    "words": View(
        label="Word list",
        purpose="Every word with its count.",
        ask=_words,
        record=CountOptions,
        table="counts.csv",
    ),
    "find": View(
        label="Find",
        purpose="A word's rate and its lines.",
        ask=_find,
        record=FindOptions,
        table="lines.csv",
        first=["by", "author", "sort"],
        further=["context", "limit"],
        waits_for="query",
    ),
    "keywords": View(
        label="Keywords",
        purpose="The words in which texts or groups differ.",
        ask=_keywords,
        record=KeywordOptions,
        table="keywords.csv",
        first=["by", "target", "against", "author"],
        further=["min_count", "ngram"],
        waits_for="min_count",
    ),
    "compare": View(
        label="Compare",
        purpose="Whether texts or groups differ in the richness of their vocabulary.",
        ask=_compare,
        record=CompareOptions,
        table="texts.csv",
        first=["by", "author", "measure"],
        further=["tokens", "method", "window", "min_count", "seed"],
        waits_for="measure",
    ),
    "growth": View(
        label="Growth",
        purpose="How many new words more text would bring.",
        ask=_growth,
        record=GrowthOptions,
        table="forecasts.csv",
        first=["at", "next"],
        further=["documents", "seed"],
    ),
    "fit": View(
        label="Fit",
        purpose="The Yule–Simon fit, with its trace, its histogram and its checks.",
        ask=_fit,
        record=AnalyzeOptions,
        table="estimates.csv",
        first=["model", "min_count"],
        further=["prior", "chains", "iterations", "burn_in", "seed", "tail_test"],
    ),
}
