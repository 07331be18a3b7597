"""Signs that what was counted are not the words of prose: markup, garbling, or another language."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from ...errors import quoted
from ..options import ReadOptions
from ..raw.blob import Blob
from ..raw.spans import Span
from .spelling import DOTLESS


class _Sighting(NamedTuple):
    kind: str
    example: str


class _Script(NamedTuple):
    name: str
    letters: str  # a pattern
    longest_mean: int  # a mean word length that segmented text stays well below
    pieces: str = "whole phrases"  # what a tokeniser finds in place of its words


class _Language(NamedTuple):
    name: str
    words: str  # frequent ones that the other languages here lack
    share: float  # of a text that they must make


WINDOW = 2000
_LONG_WINDOW = 10_000  # three of these reach over several articles of a newspaper
# A kind is named when its signs number this share of the sample's words.
MUCH = 0.04
_SIGNS = b"<>{}\\=|#$%@\x1b[/+(*"
_MARKUP = {
    "the codes of terminal colours": rb"\x1b\[[0-9;]*[mK]",
    "a CHAT transcript": rb"(?m)^(?:[*%][A-Za-z]{3}\w?:\s|@[A-Z][a-z]+)",
    "LaTeX": rb"\\[a-zA-Z]{2,}(?=[{\[\s\\])",
    "tags": rb"</?[A-Za-z][\w:.-]*(?:[ =][^<>\n]{0,200})?/?>|\[/[a-z]+\]",
    "Markdown or wiki markup": rb"\]\([^()\s]+\)|\[\[|\{\{|(?m:^```|^==+ ?\w)",
    "JSON": rb'"\w+" ?: ?["\[{\d]|\\u[0-9a-f]{4}',
    "a parse in brackets": rb"\([A-Z]{2,4}[-$\w]* [(\w]",
    "tagged words": rb"\w[/|][A-Z]{2,5}\b|\t[^\t\n ]+,\*,",
    "program code": rb"\w\(\)|[=!]= |\w ?[+-]?= ?[\w\"'\[({]|(?m:(?:[{}]|\);)\r?$)|#include",
    "encoded data": rb"[A-Za-z0-9+/]{60}|=[0-9A-F]{2}=[0-9A-F]{2}",
}
_NOT_TEXT = re.compile(r"[\ufffd\ue000-\uf8ff\x00-\x08\x0e-\x19]|\(cid:\d+\)")
_LINE_END_HYPHEN = re.compile(
    rb"-(?<=[a-z\x80-\xff]-)(?<!\xe2\x80.-)[ \t]*\r?\n[ \t]*[a-z\xc3-\xd1]"
)
# Quotation marks and dashes, common accented letters, and Cyrillic, read as Latin-1 or cp1252.
_ENCODED_TWICE = re.compile("â€[™œ“”]|â\x80|Ã[¡£¤§¨©ª±³¶º¼]|Ð[°µ¸¾][ÐÑ]")
_ESCAPE = re.compile(rb"(?:\\r)?\\n(?![a-z]*\{)|\\x[0-9a-f]{2}|\\u[0-9a-f]{4}")
_FIELD_LINE = re.compile(rb"\n[ \t]*+(?=[^\n:0-9]{0,40}+(?::[ \t]+\S|[0-9]))(.{1,100}+)(?!.)")
_FEWEST_REPEATS = 3
_UNSPACED_SCRIPTS = (
    _Script("Chinese or Japanese", r"[\p{Han}\p{Hiragana}\p{Katakana}]", 3),
    _Script("Thai, Lao, Khmer or Burmese", r"[\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}]", 7),
    _Script("Tibetan", r"\p{Tibetan}", 0, "syllables"),
)
_FIRST_UNSPACED_LETTER = "\u0e00"
_UNSPACED_SHARE = 0.3  # of a text's letters
_LANGUAGES = {
    "fr": _Language("French", "et est dans pour une avec vous je des pas qui", 0.04),
    "it": _Language("Italian", "che di non della è gli sono anche più nel", 0.04),
    "ca": _Language("Catalan", "els amb és però dels això també aquest seva molt", 0.02),
    "tr": _Language("Turkish", "bir ve bu için gibi daha çok ama sonra değil və üçün", 0.03),
}
_FEWEST_TELLING_WORDS = 4
_LONGEST_MEAN_WORD = 40  # bytes, in prose
_FEWEST_VOWELS = 0.22  # of the letters, in any language with Latin letters


def sample_of(text: Blob, span: Span) -> bytes:
    """The start, the middle and the end."""
    if span.stop - span.start <= 3 * _LONG_WINDOW:
        return text.read(*span)
    starts = (span.start, (span.start + span.stop) // 2, span.stop - _LONG_WINDOW)
    return b" ".join(text.read(start, start + _LONG_WINDOW) for start in starts)


def of_double_encoding(text: Blob) -> str | None:
    """A warning, if a text or table was garbled by some program before it came here."""
    return _double_encoding(text.name, text.head())


def _double_encoding(name: str, sample: bytes) -> str | None:
    has_clue = "Ã".encode() in sample or "â".encode() in sample or "Ð".encode() in sample
    if not has_clue or not _ENCODED_TWICE.search(sample.decode(errors="ignore")):
        return None
    return (
        f"{name} has signs such as â€™ or Ã©, the marks of UTF-8 that was once saved in the "
        "wrong encoding. Such words were counted as they stand; find the original if you can."
    )


def of_sample(name: str, sample: bytes, options: ReadOptions) -> Iterator[str]:
    """Warnings about a sample that has been cleaned, so that what is left in it was counted."""
    if warning := _double_encoding(name, sample):
        yield warning
    if options.format != "text":
        yield from _of_what_is_not_prose(name, sample)
    if _has_many_broken_words(sample):
        yield (
            f"Many lines of {name} end in a hyphen, and the halves were counted as two words. "
            "--join-hyphens joins them."
        )


def _of_what_is_not_prose(name: str, sample: bytes) -> Iterator[str]:
    if _has_escapes(sample):
        sample = _ESCAPE.sub(b" ", sample)
        yield (
            rf"{name} has escapes such as \n or \xe2 written out, and their letters were counted "
            "as words or parts of words. Decode them, or export the text again."
        )
    if seen := _markup(sample) or _garbling(sample):
        yield (
            f"Much of {name} looks like {seen.kind}, as in {quoted(seen.example, 50)}, and that "
            "was counted as words. Bring the prose alone; if it is prose, say --format text."
        )
    elif line := _repeated_field(sample):
        yield (
            f"Lines such as {quoted(line, 50)} repeat all through {name}, like the fields of an "
            "export, and were counted. Remove them; if they are prose, say --format text."
        )


def _has_escapes(sample: bytes) -> bool:
    """In LaTeX and in paths, most backslashes start something else."""
    backslashes = sample.count(b"\\")
    if not backslashes or backslashes < max(sample.count(b" ") / 200, 2):
        return False
    return b"".join(_ESCAPE.findall(sample)).count(b"\\") > 2 / 3 * backslashes


def _repeated_field(sample: bytes) -> str | None:
    """One of several lines with a label or a number that come again, but for their numbers.

    A refrain has neither, and a speaker's label is mostly followed by something new.
    """
    lines = [line.strip() for line in _FIELD_LINE.findall(sample)]
    shapes = [line.translate(None, b"0123456789,.") for line in lines]
    labels = Counter(shape.partition(b":")[0] for shape in shapes)
    repeated = {
        shape
        for shape, times in Counter(shapes).items()
        if times >= max(_FEWEST_REPEATS, labels[shape.partition(b":")[0]] / 2)
        and any(map(str.isalpha, shape.decode(errors="ignore")))
    }
    in_order = [shape for shape in shapes if shape in repeated]
    # Fields take turns, as the months of a diary do not.
    changes = sum(earlier != later for earlier, later in pairwise(in_order))
    if len(repeated) < _FEWEST_REPEATS or changes < 0.8 * len(in_order):
        return None
    return lines[shapes.index(in_order[0])].decode(errors="ignore")


def _has_many_broken_words(sample: bytes) -> bool:
    broken_words = len(_LINE_END_HYPHEN.findall(sample))
    lines = sample.count(b"\n")
    return broken_words >= max(lines / 25, 3)


def _markup(sample: bytes) -> _Sighting | None:
    words = sample.count(b" ") + sample.count(b"\n")
    enough = max(MUCH * words, 2)
    if _count_of(_SIGNS, sample) < enough and words > len(sample) / _LONGEST_MEAN_WORD:
        return None  # as for nearly all prose
    for kind, pattern in _MARKUP.items():
        matches = list(re.finditer(pattern, sample))
        if len(matches) >= enough:
            middle = matches[len(matches) // 2]
            start = max(middle.start() - 10, 0)
            return _Sighting(kind, sample[start : start + 60].decode(errors="ignore"))
    return None


def _garbling(sample: bytes) -> _Sighting | None:
    """Signs that are no letters, or Latin letters with far fewer vowels than any language has."""
    lower = sample.lower()
    vowels = _count_of(b"aeiouy", lower)
    if vowels > len(sample) / 5:
        return None  # as for nearly all prose in Latin letters
    letters = vowels + _count_of(b"bcdfghjklmnpqrstvwxz", lower)
    text = sample.decode(errors="ignore")
    is_latin = letters > max(0.6 * len(sample), 100) and len(text) > 0.95 * len(sample)
    is_unspeakable = is_latin and vowels < _FEWEST_VOWELS * letters
    is_full_of_signs = len(_NOT_TEXT.findall(text)) > max(len(text) / 30, 3)
    if is_unspeakable or is_full_of_signs:
        return _Sighting("garbled text", text.strip())
    return None


def _count_of(wanted: bytes, sample: bytes) -> int:
    """How many bytes of ``sample`` are among those ``wanted``."""
    return len(sample) - len(sample.translate(None, wanted))


def of_words(
    name: str, counts: Mapping[str, int], lost: int, options: ReadOptions
) -> Iterator[str]:
    """Warnings about what a tokeniser made of a text."""
    tokens = sum(counts.values())
    yield from of_script(name, counts)
    if lost:
        yield (
            f"The tokeniser 'treebank' left out {lost:,} tokens of {name} "
            f"({lost / (lost + tokens):.1%}) that are not all letters, such as well-known, n't and "
            "l'arbre. The tokeniser 'words' keeps them."
        )
    could_take_rules = options.tokenizer == "words" and not options.word_rules
    if could_take_rules and (code := _language(counts, tokens)):
        effect = "I lowers to ı" if code in DOTLESS else "an elided word such as l' stands alone"
        yield f"The text looks {_LANGUAGES[code].name}. With --word-rules {code}, {effect}."


def of_script(name: str, counts: Mapping[str, int]) -> Iterator[str]:
    if script := _unspaced_script(counts):
        yield (
            f"{name} looks like running {script.name} text, which has no spaces between words, so "
            f"what was counted are {script.pieces}, not words. Segment it first, or bring a table "
            "of counts."
        )


def _language(counts: Mapping[str, int], tokens: int) -> str | None:
    """The code of the text's language, if it is one that has word rules."""
    for code, language in _LANGUAGES.items():
        telling = [counts[word] for word in language.words.split() if word in counts]
        if len(telling) >= _FEWEST_TELLING_WORDS and sum(telling) > language.share * tokens:
            return code
    return None


def _unspaced_script(counts: Mapping[str, int]) -> _Script | None:
    """The script, if much of the text is in one that puts no spaces between words."""
    candidates = [
        word for word in counts if not word.isascii() and word[0] >= _FIRST_UNSPACED_LETTER
    ]
    if not candidates:
        return None
    import regex

    all_letters = sum(len(word) * count for word, count in counts.items())
    for script in _UNSPACED_SCRIPTS:
        words = list(filter(regex.compile(script.letters).match, candidates))
        letters = sum(len(word) * counts[word] for word in words)
        tokens = sum(counts[word] for word in words)
        if letters > _UNSPACED_SHARE * all_letters and letters > script.longest_mean * tokens:
            return script
    return None
