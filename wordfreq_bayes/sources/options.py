"""The choices that decide how a source is fetched and read."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from numbers import Integral
from pathlib import Path
from typing import Any

from .. import limits
from ..errors import UsageError, did_you_mean
from ..settings import require_choice, require_switch, require_type, require_whole
from .raw.blob import open_file
from .raw.text import as_utf8, is_text_encoding

TOKENIZERS = ("words", "paper", "treebank")
UNITS = ("word", "lemma")
WORD_RULES = ("fr", "it", "ca", "tr", "az")
DECIMAL_MARKS = ("point", "comma")
_COLUMNS = ("count_column", "word_column", "text_column")
_UNRECORDED = ("expected_columns", "expects_counts", "jobs", "access")
DEFAULT_MIRROR = "https://gutenberg.pglaf.org"


@dataclass(frozen=True)
class Access:
    """Where books are kept and fetched. These never change a result."""

    corpora: Path
    mirror: str
    offline: bool

    @classmethod
    def resolve(
        cls, corpora: str | Path | None = None, mirror: str | None = None, offline: bool = False
    ) -> "Access":
        """Fill in what is not given from the environment, then from the defaults."""
        from platformdirs import user_cache_path

        require_type("--corpora", corpora, str | os.PathLike | None, "a folder's path")
        require_type("--mirror", mirror, str | None, "an address")
        require_switch("--offline", offline)
        folder = corpora or os.environ.get("WORDFREQ_CORPORA") or user_cache_path("wordfreq-bayes")
        address = (mirror or os.environ.get("WORDFREQ_MIRROR") or DEFAULT_MIRROR).rstrip("/")
        if not re.match(r"https?://[^/\s]", address):
            raise UsageError(f"The mirror must be an http:// or https:// address, not {address!r}.")
        switch = os.environ.get("WORDFREQ_OFFLINE", "").strip().lower()
        offline = offline or switch not in ("", "0", "false", "no", "off")
        return cls(Path(folder).expanduser().absolute(), address, offline)


@dataclass(frozen=True)
class ReadOptions:
    """Each field is a flag of the command line and a keyword of the library."""

    tokenizer: str = "words"
    keep_case: bool = False
    stopwords: frozenset[str] = frozenset()
    stem: str | None = None
    encoding: str | None = None
    format: str = "auto"
    start: str | None = None
    end: str | None = None
    lines: tuple[int, int | None] | None = None
    keep_boilerplate: bool = False
    count_column: str | None = None
    word_column: str | None = None
    text_column: str | None = None
    unit: str = "word"
    pos: tuple[str, ...] = ()
    ngram: int = 1
    word_rules: str | None = None
    join_hyphens: bool = False
    exclude: tuple[str, ...] = ()
    sheet: str | None = None
    decimal: str | None = None
    items: str | None = None
    # These are never recorded: they change how a source is reached, not what is counted.
    expected_columns: frozenset[str] = frozenset()  # a file with these in its header is a table
    expects_counts: bool = True  # a table of metadata need hold no number
    jobs: int = 1
    access: Access = field(default_factory=Access.resolve)

    def __post_init__(self) -> None:
        require_choice("--tokenizer", self.tokenizer, TOKENIZERS)
        for name in ("encoding", "format", "start", "end", "sheet", "items"):
            require_type(flag_of(name), getattr(self, name), str | None, "a string")
        for name in _COLUMNS:
            require_type(flag_of(name), getattr(self, name), str | None, "a name or a number")
        for name in ("keep_case", "keep_boilerplate", "join_hyphens"):
            require_switch(flag_of(name), getattr(self, name))
        require_whole("--jobs", self.jobs, 1, 1024)
        require_choice("--unit", self.unit, UNITS)
        require_whole("--ngram", self.ngram, 1, limits.NGRAM)
        if self.word_rules is not None:
            require_choice("--word-rules", self.word_rules, WORD_RULES)
            if self.tokenizer != "words":
                raise UsageError(
                    "--word-rules are for the tokeniser 'words'. Leave out one of them."
                )
        if self.decimal not in (None, ""):
            require_choice("--decimal", self.decimal, DECIMAL_MARKS)
        if self.stem not in (None, "", False):
            from nltk.stem import SnowballStemmer

            require_choice("--stem", self.stem, SnowballStemmer.languages)
        if self.keep_case and (self.stem or self.tokenizer == "paper"):
            other = "--stem" if self.stem else "--tokenizer paper"
            raise UsageError(f"{other} lowers the case, so it cannot go with --keep-case.")
        if self.encoding and not is_text_encoding(self.encoding):
            raise UsageError(
                f"{self.encoding!r} is not a known encoding. Try utf-8, cp1252 or utf-16."
            )
        if self.lines is not None:
            if not isinstance(self.lines, tuple) or len(self.lines) != 2:
                raise UsageError("--lines must be a pair, such as (41, 900) or (41, None).")
            require_whole("The first of --lines", self.lines[0], 1)
            if self.lines[1] is not None:
                require_whole("The last of --lines", self.lines[1], self.lines[0])
        if any(phrase is not None and not phrase.strip() for phrase in (self.start, self.end)):
            raise UsageError("--start and --end need a few words of the text.")

    @classmethod
    def from_keywords(cls, keywords: Mapping[str, Any]) -> "ReadOptions":
        given = {
            name: value
            for name, value in keywords.items()
            if value is not None and value is not False
        }
        access = {name: given.pop(name, None) for name in ("corpora", "mirror", "offline")}
        known = {option.name for option in fields(cls)} - {*_UNRECORDED} | {"jobs"}
        for name in {name for name in keywords if keywords[name] is not None} - {*known, *access}:
            raise UsageError(f"There is no option {name!r}.{did_you_mean(name, [*known, *access])}")
        for name in given.keys() & _COLUMNS:
            if isinstance(given[name], Integral) and not isinstance(given[name], bool):
                given[name] = str(given[name])
        if isinstance(given.get("lines"), Iterable) and not isinstance(given["lines"], str):
            given["lines"] = tuple(given["lines"])
        for name in given.keys() & {"pos", "exclude"}:
            given[name] = _tags(flag_of(name), given[name])
        if "stopwords" in given:
            given["stopwords"] = _stop_words(given["stopwords"])
        return cls(**given, access=Access.resolve(**access))

    @property
    def names_a_part(self) -> bool:
        return bool(self.start or self.end or self.lines)

    @property
    def needs_annotation(self) -> bool:
        return self.unit != "word" or bool(self.pos)

    def choices(self) -> dict[str, Any]:
        """The options that can change the counts and are not at their defaults."""
        changed = {
            option.name: getattr(self, option.name)
            for option in fields(self)
            if option.name not in _UNRECORDED and getattr(self, option.name) != option.default
        }
        return changed | ({"stopwords": sorted(self.stopwords)} if self.stopwords else {})


def flag_of(option: str) -> str:
    return "--" + option.replace("_", "-")


def _tags(flag: str, given: Any) -> tuple[str, ...]:
    tags = given.split(",") if isinstance(given, str) else given
    tags = list(tags) if isinstance(tags, Iterable) else [tags]
    for tag in tags:
        require_type(flag, tag, str, "a tag or a list of tags")
    return tuple(tag.strip() for tag in tags if tag.strip())


def _stop_words(given: Any) -> frozenset[str]:
    """From a list, or from a file in which ``#`` or Snowball's ``|`` starts a comment."""
    if not isinstance(given, str | os.PathLike):
        words = list(given) if isinstance(given, Iterable) else [given]
        for word in words:
            require_type("--stopwords", word, str, "a file or a list of words")
        return frozenset(words)
    with open_file(Path(given)) as raw, as_utf8(raw) as (text, _):
        listing = re.sub(r"[#|].*", "", text.read_whole().decode())
    return frozenset(re.findall(r'[^\s,;"]+', listing))
