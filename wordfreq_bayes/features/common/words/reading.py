"""From what the user gave to the texts."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ....corpus import Corpus, Entry
from ....errors import UsageError, WordfreqError
from ....sources.formats.registry import split_if_asked
from ....sources.options import ReadOptions
from ....sources.read import read_each
from ....sources.resolve import InMemory, Source, resolve
from ....sources.words.tokenize import Tokenizer
from ..documents import FRAME, rows_of_frame
from .texts import Texts


def sources_of(
    data: Any, reading: ReadOptions, text: Any = None, tokens: Any = None
) -> list[Source]:
    """As `resolve`, and a DataFrame with a text in each row too."""
    if hasattr(data, "columns") and reading.text_column:
        rows = split_if_asked(FRAME, rows_of_frame(data, reading.text_column), reading)
        return [InMemory("document", (FRAME, rows))]
    return resolve(data, text, tokens)


def several_sources(given: Any, reading: ReadOptions) -> list[list[Source]]:
    """Those of a list or a mapping, each of which may have several files."""
    if isinstance(given, str | os.PathLike) or hasattr(given, "columns"):
        return [sources_of(given, reading)]
    if not isinstance(given, Iterable):
        raise UsageError("Give a folder, a table of documents or a list of texts.")
    listed = list(given.values() if isinstance(given, Mapping) else given)
    if not listed:
        raise UsageError("The list of texts is empty. Check where it came from.")
    return [sources_of(each, reading) for each in listed]


def read_texts(sources: Sequence[Sequence[Source]], reading: ReadOptions) -> Texts:
    """Each list of sources is one corpus."""
    return texts_of(read_each(sources, reading), reading)


def texts_of(corpora: Sequence[Corpus], reading: ReadOptions) -> Texts:
    spelt = Tokenizer.of(reading).normalise if len(corpora) > 1 else str
    return Texts.of([_with_documents(corpus, spelt) for corpus in corpora], reading)


def with_writing(reading: ReadOptions) -> ReadOptions:
    """Lines are found by single words, so any runs of words are made later."""
    return replace(reading, ngram=1, keeps_writing=True)


def _with_documents(corpus: Corpus, spelt: Callable[[str], str]) -> Corpus:
    """A word list must spell its words as the sources beside it do, or they would never meet."""
    if corpus.counts is None:
        raise WordfreqError(
            f"{corpus.name} has counts but no words. Give texts, or a table that names its words."
        )
    if corpus.is_running_text:
        return corpus
    whole = Entry(corpus.name, {}, 0, corpus.spectrum.tokens, counts=corpus.counts)
    lists = []
    for entry in corpus.documents or [whole]:
        counts: Counter[str] = Counter()
        for word, count in corpus.counts_of(entry).items():
            counts[spelt(word)] += count
        lists.append(replace(entry, counts=counts))
    return replace(corpus, documents=lists)
