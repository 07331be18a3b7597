"""Signs that what was counted are not the words of prose: markup, garbling, or another language."""

import re
from collections.abc import Iterator, Mapping

from ...errors import quoted
from ..options import ReadOptions
from ..raw.blob import Blob
from ..raw.spans import Span
from .spelling import DOTLESS

WINDOW = 2000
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
_UNSPACED_SCRIPTS = (
    # Each with a mean word length that segmented text stays well below.
    (r"[\p{Han}\p{Hiragana}\p{Katakana}]", "Chinese or Japanese", 3),
    (r"[\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}]", "Thai, Lao, Khmer or Burmese", 7),
    (r"\p{Tibetan}", "Tibetan", 0),
)
# Frequent words that the other languages here lack, and the share of a text that they must make.
_LANGUAGES = {
    "fr": ("French", "et est dans pour une avec vous je des pas qui", 0.04),
    "it": ("Italian", "che di non della è gli sono anche più nel", 0.04),
    "ca": ("Catalan", "els amb és però dels això també aquest seva molt", 0.02),
    "tr": ("Turkish", "bir ve bu için gibi daha çok ama sonra değil və üçün", 0.03),
}


def sample_of(text: Blob, span: Span) -> bytes:
    """The start, the middle and the end."""
    if span.stop - span.start <= 3 * WINDOW:
        return text.read(*span)
    starts = span.start, (span.start + span.stop) // 2, span.stop - WINDOW
    return b" ".join(text.read(start, start + WINDOW) for start in starts)


def of_sample(name: str, sample: bytes, options: ReadOptions) -> Iterator[str]:
    """``sample`` has been cleaned, so what is left in it was counted."""
    if options.format != "text" and (found := _markup(sample) or _garbling(sample)):
        yield (
            f"Much of {name} looks like {found[0]}, as in {quoted(found[1], 50)}, and that was "
            "counted as words. Bring the prose alone; if it is prose, say --format text."
        )
    if len(_LINE_END_HYPHEN.findall(sample)) >= max(sample.count(b"\n") / 25, 3):
        yield (
            f"Many lines of {name} end in a hyphen, and the halves were counted as two words. "
            "--join-hyphens joins them."
        )


def _markup(sample: bytes) -> tuple[str, str] | None:
    words = sample.count(b" ") + sample.count(b"\n")
    enough, signs = max(MUCH * words, 2), len(sample) - len(sample.translate(None, _SIGNS))
    if signs < enough and words > len(sample) / 40:
        return None  # as for nearly all prose
    for kind, pattern in _MARKUP.items():
        if len(found := list(re.finditer(pattern, sample))) >= enough:
            at = max(found[len(found) // 2].start() - 10, 0)
            return kind, sample[at : at + 60].decode(errors="ignore")
    return None


def _garbling(sample: bytes) -> tuple[str, str] | None:
    """Signs that are no letters, or Latin letters with far fewer vowels than any language has."""
    lower = sample.lower()
    vowels = len(lower) - len(lower.translate(None, b"aeiouy"))
    consonants = len(lower) - len(lower.translate(None, b"bcdfghjklmnpqrstvwxz"))
    if vowels > len(sample) / 5:
        return None
    text = sample.decode(errors="ignore")
    is_latin = vowels + consonants > max(0.6 * len(sample), 100) and len(text) > 0.95 * len(sample)
    unspeakable = is_latin and vowels < 0.22 * (vowels + consonants)
    if unspeakable or len(_NOT_TEXT.findall(text)) > max(len(text) / 30, 3):
        return "garbled text", text.strip()
    return None


def of_words(
    name: str, counts: Mapping[str, int], lost: int, options: ReadOptions
) -> Iterator[str]:
    """Of what a tokeniser made of a text."""
    tokens = sum(counts.values())
    if script := _unspaced_script(counts):
        what = "syllables" if script == "Tibetan" else "whole phrases"
        yield (
            f"{name} looks like running {script} text, which has no spaces between words, so what "
            f"was counted are {what}, not words. Segment it first, or bring a table of counts."
        )
    if lost:
        yield (
            f"The tokeniser 'treebank' left out {lost:,} tokens of {name} "
            f"({lost / (lost + tokens):.1%}) that are not all letters, such as well-known, n't and "
            "l'arbre. The tokeniser 'words' keeps them."
        )
    for code, (language, words, share) in _LANGUAGES.items() if not options.word_rules else ():
        found = [counts[word] for word in words.split() if word in counts]
        if len(found) >= 4 and sum(found) > share * tokens and options.tokenizer == "words":
            why = "I lowers to ı" if code in DOTLESS else "an elided word such as l' stands alone"
            yield f"The text looks {language}. With --word-rules {code}, {why}."
            break


def _unspaced_script(counts: Mapping[str, int]) -> str | None:
    """The script, if much of the text is in one that puts no spaces between words."""
    candidates = [word for word in counts if not word.isascii() and word[0] >= "\u0e00"]
    if not candidates:
        return None
    import regex

    total = sum(len(word) * count for word, count in counts.items())
    for pattern, script, longest_mean in _UNSPACED_SCRIPTS:
        words = list(filter(regex.compile(pattern).match, candidates))
        characters, tokens = sum(len(w) * counts[w] for w in words), sum(counts[w] for w in words)
        if characters > 0.3 * total and characters > longest_mean * tokens:
            return script
    return None
