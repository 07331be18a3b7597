"""What a word is. The splitting is NLTK's, and needs none of its downloads."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial

from ..options import ReadOptions
from .lemmas import CAPITALISES_NOUNS, lemmatiser
from .spelling import normalise

PATTERNS = {
    "words": (
        r"\p{L}[\p{L}\p{M}]*"  # marks carry the vowels of किताब
        r"(?:'\p{L}[\p{L}\p{M}]*"  # don't, o'er; but not the quotation marks of 'don't'
        r"|[\u200c\u200d]+[\p{L}\p{M}]+"  # the joiners inside Persian and Indic words
        r"|·(?<=[lL]·)[lL][\p{L}\p{M}]*"  # Catalan col·legi
        r"|׳[\p{L}\p{M}]*|״\p{L}[\p{L}\p{M}]*)*"  # Hebrew ג׳ונגל and צה״ל
    ),
    "paper": r"[a-z']+",  # inferred by matching the paper's word counts
}
# What stands alone before an apostrophe. French lists its words, so that aujourd'hui stays one.
_ELIDED = {
    "fr": "[cçdjlmnst]|(?:jus|lors|puis|quoi)?qu",  # l'arbre, qu'il
    "it": r"\p{L}+",  # dell'acqua, un'ora
    "ca": "[dlmnst]",  # l'home
}
# Under either pattern these part words as spaces do. The full stop, colon, ^ and ` are not among
# them, because lower-casing looks past them to choose between σ and ς.
NEVER_IN_A_WORD = b'!"#$%&()*+,-/0123456789;?@[\\]_{|}~'
AS_SPACES = bytes.maketrans(NEVER_IN_A_WORD, b" " * len(NEVER_IN_A_WORD))
# The Treebank rules know only typewriter punctuation, and would lose "rain—rain" and "_old_".
_TYPEWRITER = str.maketrans(
    {"‘": "' ", "“": '"', "”": '"', "—": "--", "–": "--", "…": "...", "_": " ", "\ufeff": " "}
)
# Stands for a token that has letters, but that the Treebank rules do not count.
LOST = " "


@dataclass(frozen=True)
class Tokenizer:
    name: str = "words"
    keep_case: bool = False
    language: str | None = None  # whose rules for words are followed
    lemmas_of: str | None = None  # the language, if each word stands for its lemma

    @classmethod
    def of(cls, options: ReadOptions) -> "Tokenizer":
        lemmas_of = options.language if options.guesses_lemmas else None
        return cls(options.tokenizer, options.keep_case, options.word_rules, lemmas_of)

    @property
    def piecewise(self) -> bool:
        """Whether each run of characters between spaces can be split without its neighbours."""
        return self.name in PATTERNS

    def normalise(self, text: str) -> str:
        return normalise(text, self.keep_case, self.language)

    def spelt(self, text: str) -> str:
        """As a piecewise tokeniser sees it."""
        return text.lower() if self.name == "paper" else self.normalise(text)

    def lemma(self, word: str) -> str:
        if self.lemmas_of is None or word.isspace():
            return word
        return self.normalise(lemmatiser(self.lemmas_of)(word))

    def tokenize(self, text: str, line_ends: bool = False) -> list[str]:
        """Give it a megabyte or so at a time: NLTK allows each call five seconds.

        With ``line_ends``, a piecewise tokeniser gives each line's end as a token.
        """
        if self.lemmas_of is None:
            return self._split(text, line_ends)
        keep_case = self.keep_case or self.lemmas_of in CAPITALISES_NOUNS
        tokens = replace(self, keep_case=keep_case)._split(text, line_ends)
        lemmas = {word: self.lemma(word) for word in set(tokens)}
        return [lemmas[token] for token in tokens]

    def load(self) -> None:
        """Import NLTK, which takes a second, at a time when this process would only wait."""
        self.tokenize("")

    def _split(self, text: str, line_ends: bool) -> list[str]:
        if not self.piecewise:
            typewritten = normalise(text, keep_case=True).translate(_TYPEWRITER)
            tokens = _treebank_splitter()(typewritten)
            return tokens if self.keep_case else [token.lower() for token in tokens]
        pattern = PATTERNS[self.name]
        if self.language in _ELIDED:
            pattern = rf"(?i:{_ELIDED[self.language]})'(?=\p{{L}})|{pattern}"
        if line_ends:
            pattern += "|\n"
        return _pattern_splitter(pattern)(self.spelt(text))


@cache
def _pattern_splitter(pattern: str) -> Callable[[str], list[str]]:
    from nltk import RegexpTokenizer

    return RegexpTokenizer(pattern).tokenize


@cache
def _treebank_splitter() -> Callable[[str], list[str]]:
    import regex
    from nltk.tokenize import NLTKWordTokenizer, PunktSentenceTokenizer

    # Untrained Punkt knows no abbreviations. That only frees "Mr" from its full stop.
    sentences_in = PunktSentenceTokenizer().tokenize
    tokens_in = NLTKWordTokenizer().tokenize
    is_alphabetic = regex.compile(r"\p{L}[\p{L}\p{M}]*").fullmatch

    def split(text: str) -> list[str]:
        words = []
        for paragraph in re.split(r"\n\r?\n", text):
            for sentence in sentences_in(paragraph):
                lettered = (token for token in tokens_in(sentence) if any(map(str.isalpha, token)))
                words += [token if is_alphabetic(token) else LOST for token in lettered]
        return words

    return split


def word_filter(options: ReadOptions) -> Callable[[str], str | None] | None:
    """What each word is counted as: None for a stop word, else its stem. None if all stay."""
    if not (options.stopwords or options.stem):
        return None
    lowered = partial(normalise, language=options.word_rules)
    stopwords = {lowered(word) for word in options.stopwords or ()}
    stem: Callable[[str], str] = str
    if options.stem:
        from nltk.stem import SnowballStemmer

        stem = SnowballStemmer(options.stem).stem

    @cache
    def counted_as(word: str) -> str | None:
        if lowered(word) in stopwords:
            return None
        return stem(word) or word

    return counted_as


def filtered(counts: Mapping[str, int], options: ReadOptions) -> Mapping[str, int]:
    counted_as = word_filter(options)
    if counted_as is None:
        return counts
    merged: Counter[str] = Counter()
    for word, count in counts.items():
        if kept := counted_as(word):
            merged[kept] += count
    return merged
