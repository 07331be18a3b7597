"""The reading keywords that the library's functions share, for type checkers and for `help`."""

import inspect
import os
import textwrap
import warnings
from collections.abc import Callable, Iterable
from typing import TypedDict, TypeVar

from ...errors import with_keywords
from ...sources.options import ReadOptions

Function = TypeVar("Function", bound=Callable)
_PLACE_IN_A_DOCSTRING = "**reading\n"


class Reading(TypedDict, total=False):
    """
    tokenizer
        What a word is: "words", "paper" (the paper's rule) or "treebank".
    keep_case
        Count "The" and "the" apart.
    stopwords
        Words to leave out: a list, or the path of a file.
    stem
        Merge words by the Snowball stemmer of this language, such as "english".
    start, end
        Count from the first place of these words, or up to the last place of those.
    lines
        Count only these lines, as ``(41, 900)`` or ``(41, None)``.
    keep_boilerplate
        Count Project Gutenberg's header and licence too.
    encoding, format
        A file's encoding and format, in place of the guess.
    count_column, word_column
        A table's columns, by name or by number from 1. ``word_column`` may be "none".
    text_column
        The column that holds the texts, in a table with a document in each row.
    unit, pos
        In an annotated corpus: count each "word" or "lemma", and only those with these tags.
    ngram
        Count runs of this many words.
    word_rules
        "fr", "it" or "ca", where an elided word stands alone; "tr" or "az", where I lowers to ı.
    join_hyphens
        Join words that a hyphen parts at the end of a line.
    exclude
        Elements of XML or HTML to leave out, such as ``["speaker", "stage"]``.
    sheet
        The name of a workbook's sheet.
    decimal
        A table's decimal mark: "point" or "comma".
    items
        What was counted, in the plural, such as "species".
    jobs
        How many processes to use.
    offline, corpora, mirror
        Download nothing; the folder where downloads are kept; the Gutenberg mirror's address.
    """

    tokenizer: str
    keep_case: bool
    stopwords: Iterable[str] | os.PathLike | None
    stem: str | None
    start: str | None
    end: str | None
    lines: tuple[int, int | None] | None
    keep_boilerplate: bool
    encoding: str | None
    format: str
    count_column: str | int | None
    word_column: str | int | None
    text_column: str | int | None
    unit: str
    pos: str | Iterable[str]
    ngram: int
    word_rules: str | None
    join_hyphens: bool
    exclude: str | Iterable[str]
    sheet: str | None
    decimal: str | None
    items: str | None
    jobs: int
    offline: bool
    corpora: str | os.PathLike | None
    mirror: str | None


def reads(function: Function) -> Function:
    """Spell out ``**reading`` in a function's signature and docstring."""
    signature = inspect.signature(function)
    *own, _ = signature.parameters.values()
    defaults = {**vars(ReadOptions), "stopwords": None, "offline": False}
    keywords = [
        inspect.Parameter(name, own[-1].KEYWORD_ONLY, default=defaults.get(name), annotation=kind)
        for name, kind in Reading.__annotations__.items()
    ]
    function.__signature__ = signature.replace(parameters=own + keywords)  # type: ignore[attr-defined]
    listing = textwrap.dedent(Reading.__doc__ or "").lstrip()
    function.__doc__ = (inspect.getdoc(function) or "").replace(_PLACE_IN_A_DOCSTRING, listing)
    return function


def warn(messages: Iterable[str], depth: int = 1) -> None:
    """For a result with no place for warnings. ``depth`` counts the calls since the user's."""
    for message in messages:
        warnings.warn(with_keywords(message), stacklevel=depth + 2)
