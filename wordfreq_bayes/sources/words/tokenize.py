"""What a word is. Normalising is ours; splitting is NLTK's, and needs none of its downloads."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache

from ..options import ReadOptions

PATTERNS = {
    "words": (
        r"\p{L}[\p{L}\p{M}]*"  # marks carry the vowels of किताब
        r"(?:'\p{L}[\p{L}\p{M}]*"  # don't, o'er; but not the quotation marks of 'don't'
        r"|[\u200c\u200d]+[\p{L}\p{M}]+)*"  # the joiners inside Persian and Indic words
    ),
    "paper": r"[a-z']+",  # inferred by matching the paper's word counts
}
# Under either pattern these part words as spaces do. The full stop, colon, ^ and ` are not among
# them, because lower-casing looks past them to choose between σ and ς.
NEVER_IN_A_WORD = b'!"#$%&()*+,-/0123456789;?@[\\]_{|}~'
_SPELLING = {
    "’": "'", "\xad": "",
    "ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "ﬅ": "st", "ﬆ": "st",
    "ĳ": "ij", "Ĳ": "IJ",
}  # fmt: skip
# The Treebank rules know only typewriter punctuation, and would lose "rain—rain" and "_old_".
_TYPEWRITER = str.maketrans(
    {"‘": "' ", "“": '"', "”": '"', "—": "--", "–": "--", "…": "...", "_": " ", "\ufeff": " "}
)
_UNSPACED_SCRIPTS = (
    # Each with a mean word length that segmented text stays well below.
    (r"[\p{Han}\p{Hiragana}\p{Katakana}]", "Chinese or Japanese", 3),
    (r"[\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}]", "Thai, Lao, Khmer or Burmese", 7),
)


def normalise(text: str, keep_case: bool = False) -> str:
    if not text.isascii():
        for written, read in _SPELLING.items():
            text = text.replace(written, read)
        text = unicodedata.normalize("NFC", text)
    # Lower case, not case folding: Maße is not Masse.
    return text if keep_case else text.lower()


@dataclass(frozen=True)
class Tokenizer:
    name: str = "words"
    keep_case: bool = False

    @property
    def piecewise(self) -> bool:
        """Whether each run of characters between spaces can be split without its neighbours."""
        return self.name in PATTERNS

    def tokenize(self, text: str, line_ends: bool = False) -> list[str]:
        """Give it a megabyte or so at a time: NLTK allows each call five seconds.

        With ``line_ends``, a piecewise tokeniser gives each line's end as a token.
        """
        if self.piecewise:
            split = _pattern_splitter(PATTERNS[self.name] + "|\n" * line_ends)
            return split(text.lower() if self.name == "paper" else normalise(text, self.keep_case))
        tokens = _treebank_splitter()(normalise(text, keep_case=True).translate(_TYPEWRITER))
        return tokens if self.keep_case else [token.lower() for token in tokens]


@cache
def _pattern_splitter(pattern: str) -> Callable[[str], list[str]]:
    from nltk.tokenize import RegexpTokenizer

    return RegexpTokenizer(pattern).tokenize


@cache
def _treebank_splitter() -> Callable[[str], list[str]]:
    import regex
    from nltk.tokenize import NLTKWordTokenizer, PunktSentenceTokenizer

    # Untrained Punkt knows no abbreviations. That only frees "Mr" from its full stop.
    sentences, words = PunktSentenceTokenizer().tokenize, NLTKWordTokenizer().tokenize
    is_alphabetic = regex.compile(r"\p{L}[\p{L}\p{M}]*").fullmatch

    def split(text: str) -> list[str]:
        paragraphs = re.split(r"\n\r?\n", text)
        tokens = (t for part in paragraphs for s in sentences(part) for t in words(s))
        return [token for token in tokens if is_alphabetic(token)]

    return split


def word_filter(options: ReadOptions) -> Callable[[str], str | None] | None:
    """What each word is counted as: None for a stop word, else its stem. None if all stay."""
    if not (options.stopwords or options.stem):
        return None
    stopwords = {normalise(word) for word in options.stopwords}
    stem: Callable[[str], str] = str
    if options.stem:
        from nltk.stem import SnowballStemmer

        stem = SnowballStemmer(options.stem).stem
    return cache(lambda word: None if normalise(word) in stopwords else stem(word) or word)


def filtered(counts: Mapping[str, int], options: ReadOptions) -> Mapping[str, int]:
    counted_as = word_filter(options)
    if counted_as is None:
        return counts
    merged: Counter[str] = Counter()
    for word, count in counts.items():
        if (kept := counted_as(word)) is not None:
            merged[kept] += count
    return merged


def unspaced_script(counts: Mapping[str, int]) -> str | None:
    """The script, if much of the text is in one that puts no spaces between words."""
    candidates = [word for word in counts if not word.isascii() and word[0] >= "\u0e00"]
    if not candidates:
        return None
    import regex

    total = sum(len(word) * count for word, count in counts.items())
    for pattern, script, longest_mean in _UNSPACED_SCRIPTS:
        words = list(filter(regex.compile(pattern).match, candidates))
        characters = sum(len(word) * counts[word] for word in words)
        if characters > 0.3 * total and characters > longest_mean * sum(
            map(counts.__getitem__, words)
        ):
            return script
    return None
