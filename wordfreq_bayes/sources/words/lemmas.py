"""Lemmas of plain text. simplemma guesses each from the word alone, with no context."""

from collections.abc import Callable
from functools import cache, partial

from ...errors import UsageError

# There the capital tells the noun Haus from a form of the verb hausen. Elsewhere it would only
# give a word another lemma at the start of a sentence.
CAPITALISES_NOUNS = ("de", "lb")
REMEMBERED = 2**19  # words


@cache
def lemmatiser(language: str) -> Callable[[str], str]:
    from simplemma import Lemmatizer
    from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES

    if language not in SUPPORTED_LANGUAGES:
        raise UsageError(
            f"There are no lemmas for the language {language!r}. Give --language one of "
            f"{', '.join(sorted(SUPPORTED_LANGUAGES))}."
        )
    return partial(Lemmatizer(cache_max_size=REMEMBERED).lemmatize, lang=language)
