"""The options that decide how a source is fetched and read."""

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from numbers import Integral
from pathlib import Path
from typing import Any

from .. import limits
from ..errors import UsageError
from ..options import (
    SWITCH,
    TABLE,
    Kind,
    Option,
    Options,
    one_of,
    option,
    options_of,
    several,
    text,
    whole_number,
)
from ..settings import require_choice, require_type, require_whole
from .raw.blob import open_file
from .raw.text import as_utf8, is_text_encoding

TOKENIZERS = ("words", "paper", "treebank")
WORD_RULES = ("fr", "it", "ca", "tr", "az")
DEFAULT_MIRROR = "https://gutenberg.pglaf.org"


def _stop_words(flag: str, given: Any) -> frozenset[str] | None:
    """From a list, or from a file in which ``#`` or Snowball's ``|`` starts a comment."""
    if isinstance(given, str | os.PathLike):
        with open_file(Path(given)) as raw, as_utf8(raw) as (decoded, _):
            listing = re.sub(r"[#|].*", "", decoded.read_text())
        # A list that was pasted from code has brackets and quotation marks. 'tis keeps its own.
        entries = re.findall(r'[^\s,;"“”\[\](){}]+', listing)
        words = [re.sub(r"^['‘](.+)['’]$", r"\1", entry) for entry in entries]
    else:
        words = _strings(flag, given, "a file or a list of words")
    return frozenset(words) or None


def _tags(flag: str, given: Any) -> tuple[str, ...]:
    if isinstance(given, str):
        given = given.split(",")
    tags = _strings(flag, given, "a tag or a list of tags")
    return tuple(tag.strip() for tag in tags if tag.strip())


def _strings(flag: str, given: Any, described: str) -> list[str]:
    values = list(given) if isinstance(given, Iterable) else [given]
    for value in values:
        require_type(flag, value, str, described)
    return values


def _stemmer(flag: str, language: Any) -> str | None:
    from nltk.stem import SnowballStemmer

    if isinstance(language, str | int) and not language:
        return None
    require_choice(flag, language, SnowballStemmer.languages)
    return language


def _phrase(flag: str, phrase: Any) -> str:
    require_type(flag, phrase, str, "a string")
    if not phrase.strip():
        raise UsageError(f"{flag} needs a few words of the text.")
    return phrase


def _typed_lines(typed: str) -> tuple[int, int | None]:
    match = re.fullmatch(r"([0-9]*)[-:]([0-9]*)", typed)
    if not match:
        raise UsageError("Write --lines as FIRST-LAST, such as 41-900 or 41-.")
    first, last = match.groups()
    return int(first or 1), int(last) if last else None


def _lines(flag: str, given: Any) -> tuple[int, int | None]:
    is_list = isinstance(given, Iterable) and not isinstance(given, str)
    pair = tuple(given) if is_list else ()
    if len(pair) != 2:
        raise UsageError(f"{flag} must be a pair, such as (41, 900) or (41, None).")
    first, last = pair
    require_whole(f"The first of {flag}", first, 1)
    if last is not None:
        require_whole(f"The last of {flag}", last, first)
    return first, last


def _encoding(flag: str, name: Any) -> str | None:
    require_type(flag, name, str, "a string")
    if name and not is_text_encoding(name):
        raise UsageError(f"{name!r} is not a known encoding. Try utf-8, cp1252 or utf-16.")
    return name or None


def _column(flag: str, given: Any) -> str:
    if isinstance(given, Integral) and not isinstance(given, bool):
        return str(given)
    require_type(flag, given, str, "a name or a number")
    return given


def _cache_folder(flag: str, given: Any) -> str | os.PathLike:
    require_type(flag, given, str | os.PathLike, "a folder's path")
    return given


_PHRASE = Kind(str, _phrase, metavar="WORDS")
_COLUMN = Kind(str | int, _column, metavar="NAME", special=["none"])
_TAGS = Kind(str | Iterable[str], _tags, metavar="TAG[,TAG]")


class _Lenient(Options):
    """Any option of reading is left at its default by None or False, and a choice by "" too."""

    def _leaves_default(self, declared: Option, value: Any) -> bool:
        is_no_choice = bool(declared.kind.choices) and isinstance(value, str) and not value
        return value is None or value is False or is_no_choice


@dataclass(frozen=True, kw_only=True)
class Access(_Lenient):
    """Where books are kept and fetched. The environment fills in what is not given."""

    offline: bool = option(False, SWITCH, "Download nothing. WORDFREQ_OFFLINE=1 says the same.")
    corpora: Path = option(
        None,
        Kind(str | os.PathLike, _cache_folder, metavar="DIR"),
        "The folder where downloads are kept. WORDFREQ_CORPORA sets it too.",
    )
    mirror: str = option(
        None, text("URL"), "The address of a Gutenberg mirror. WORDFREQ_MIRROR sets it too."
    )

    def __post_init__(self) -> None:
        from platformdirs import user_cache_path

        super().__post_init__()
        folder = self.corpora or os.environ.get("WORDFREQ_CORPORA")
        path = Path(folder) if folder else user_cache_path("wordfreq-bayes")
        self._set("corpora", path.expanduser().absolute())

        address = (self.mirror or os.environ.get("WORDFREQ_MIRROR") or DEFAULT_MIRROR).rstrip("/")
        if not re.match(r"https?://[^/\s]", address):
            raise UsageError(f"The mirror must be an http:// or https:// address, not {address!r}.")
        self._set("mirror", address)

        switch = os.environ.get("WORDFREQ_OFFLINE", "").strip().lower()
        self._set("offline", self.offline or switch not in ("", "0", "false", "no", "off"))


@dataclass(frozen=True, kw_only=True)
class Counting(_Lenient):
    """The options that can change what is counted. A result records them."""

    tokenizer: str = option(
        "words", one_of(*TOKENIZERS), "What a word is. 'paper' is the rule of the paper's Table 3."
    )
    keep_case: bool = option(False, SWITCH, "Count 'The' and 'the' apart.")
    stopwords: frozenset[str] | None = option(
        None,
        Kind(Iterable[str] | os.PathLike, _stop_words, metavar="FILE"),
        "Leave out the words in this file. In Python it may be a list.",
    )
    stem: str | None = option(
        None,
        Kind(str, _stemmer, metavar="LANGUAGE"),
        "Merge words by the Snowball stemmer of this language, such as english.",
    )
    encoding: str | None = option(
        None,
        Kind(str, _encoding, metavar="NAME"),
        "The file's encoding, such as cp1252, if the guess is wrong.",
    )
    # The registry of formats, which lies above this file, knows all the names and checks them.
    format: str = option(
        "auto",
        text("KIND", special=["text", "table", "spectrum", "vertical", "matrix"]),
        "The kind of file, such as text or table, if the guess is wrong.",
    )
    start: str | None = option(None, _PHRASE, "Count from the first place of these words.")
    end: str | None = option(None, _PHRASE, "Count up to the last place of these words, inclusive.")
    lines: tuple[int, int | None] | None = option(
        None,
        Kind(tuple[int, int | None], _lines, _typed_lines, "FIRST-LAST"),
        "Count only these lines, such as 41-900. In Python write (41, 900) or (41, None).",
    )
    keep_boilerplate: bool = option(False, SWITCH, "Count Gutenberg's header and licence too.")
    count_column: str | None = option(
        None,
        _COLUMN,
        "A table's column of counts, by name or by number from 1. With 'none', each row is one "
        "token or sighting.",
    )
    word_column: str | None = option(
        None, _COLUMN, "A table's column of words, by name or number, or 'none'."
    )
    text_column: str | None = option(
        None, _COLUMN, "The column of texts, in a table with a document in each row."
    )
    unit: str = option(
        "word",
        one_of("word", "lemma"),
        "What to count. Lemmas come from an annotated corpus, or are guessed with --language.",
    )
    language: str = option(
        "",
        text("CODE"),
        "The language of plain text, such as en or de, whose lemmas are to be guessed. In a batch "
        "it also chooses books from Gutenberg's catalogue.",
    )
    pos: tuple[str, ...] = option(
        (), _TAGS, "Count only these parts of speech, such as NOUN or 'V*'."
    )
    ngram: int = option(1, whole_number(1, limits.NGRAM), "Count runs of this many words.")
    word_rules: str | None = option(
        None,
        one_of(*WORD_RULES),
        "With fr, it or ca an elided word stands alone. With tr or az, I lowers to ı.",
    )
    join_hyphens: bool = option(False, SWITCH, "Join words that a hyphen parts at a line's end.")
    exclude: tuple[str, ...] = option(
        (),
        _TAGS,
        "Leave out these elements of XML or HTML, such as stage, or these columns of a matrix.",
    )
    split: str | None = option(
        None,
        text("COLUMN", special=["speaker"]),
        "With 'speaker', what one speaker says in a file is one document. A table's rows can be "
        "joined by any column.",
    )
    where: tuple[str, ...] = option(
        (),
        several(text("COLUMN=VALUE")),
        "Keep only these documents, or rows of a table. It also takes !=, <, <=, > and >=, and "
        "A,B for either value.",
    )
    sheet: str | None = option(None, text("NAME"), "The sheet of a workbook.")
    decimal: str | None = option(None, one_of("point", "comma"), "A table's decimal mark.")
    items: str | None = option(
        None, text("NOUN", special=["words"]), "What was counted, in the plural, such as species."
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.guesses_lemmas and self.language in WORD_RULES and self.tokenizer == "words":
            self._set("word_rules", self.word_rules or self.language)  # l'arbre has no lemma
        if self.word_rules and self.tokenizer != "words":
            raise UsageError("--word-rules are for the tokeniser 'words'. Leave out one of them.")
        if self.keep_case and (self.stem or self.tokenizer == "paper"):
            other = "--stem" if self.stem else "--tokenizer paper"
            raise UsageError(f"{other} lowers the case, so it cannot go with --keep-case.")

    @property
    def names_a_part(self) -> bool:
        return bool(self.start or self.end or self.lines)

    @property
    def needs_annotation(self) -> bool:
        return self.unit != "word" or bool(self.pos)

    @property
    def guesses_lemmas(self) -> bool:
        return self.unit == "lemma" and bool(self.language)

    def choices(self) -> dict[str, Any]:
        """Those that are not at their defaults."""
        changed = {
            declared.keyword: getattr(self, declared.keyword)
            for declared in options_of(Counting)
            if getattr(self, declared.keyword) != declared.default
        }
        if self.stopwords:
            changed["stopwords"] = sorted(self.stopwords)
        return changed


@dataclass(frozen=True, kw_only=True)
class Labelling(_Lenient):
    """Where the texts' metadata comes from, besides the files themselves."""

    metadata: Any = option(
        None, TABLE, "A table with a row for each text. In Python it may be a DataFrame."
    )
    name_column: str | None = option(
        None, text("NAME"), "The column that names the files or documents, in place of the guess."
    )
    names: str | None = option(
        None,
        text("PATTERN"),
        "Take metadata from file names, as with '{author}_{title}_{year}' or '{genre}/{title}'.",
    )


@dataclass(frozen=True, kw_only=True)
class ReadOptions(Access, Labelling, Counting):
    jobs: int = option(
        1,
        whole_number(1, 1024),
        "How many processes to use. By default the command uses all cores, and the library one.",
    )
    # Not options: what the caller knows, and what it needs.
    expected_columns: frozenset[str] = frozenset()  # a file with these in its header is a table
    expects_counts: bool = True  # a table of metadata need hold no number
    keeps_writing: bool = False  # so that lines of the text can be shown

    def unselected(self) -> "ReadOptions":
        """For texts that have been chosen already."""
        return replace(self, where=(), metadata=None, names=None)
