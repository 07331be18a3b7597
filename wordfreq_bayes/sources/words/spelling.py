"""One spelling for each word, however it was typed or set. This comes before any splitting."""

import re
import unicodedata

_LIGATURES = "ﬀﬁﬂﬃﬄﬅﬆĳĲ"
_SAME_AS = {
    **{ligature: unicodedata.normalize("NFKC", ligature) for ligature in _LIGATURES},
    "ſ": "s",  # houſe
    "ŀ": "l·",  # Catalan coŀlegi
    "Ŀ": "L·",
    "\xad": "",  # the soft hyphen
    "\u2060": "",  # the word joiner
    "ـ": "",  # the tatweel only stretches an Arabic word
    **dict.fromkeys("՛՜՞", ""),  # Armenian sets its ! and ? inside a word
}
_PRESENTATION_FORMS = "\ufb1d-\ufdff\ufe70-\ufefc"  # of Hebrew and Arabic, as PDFs hold them
_LETTER = r"[^\W\d_]"
_HEBREW = "[א-ת]"
_IN_CONTEXT = [
    (re.compile(f"[ʼ´](?<={_LETTER}.)(?={_LETTER})"), "'"),  # мʼяч, don´t
    (re.compile(f"'(?<={_HEBREW}')(?={_HEBREW})"), "׳"),  # a geresh, typed as an apostrophe
]
_TABLE = str.maketrans(_SAME_AS)
_UNUSUAL = re.compile(f"[{''.join(_SAME_AS)}ʼ´א-ת{_PRESENTATION_FORMS}]")
DOTLESS = ("tr", "az")


def normalise(text: str, keep_case: bool = False, language: str | None = None) -> str:
    if not text.isascii():
        text = text.replace("’", "'")
        if _UNUSUAL.search(text):
            text = _in_usual_letters(text)
        text = unicodedata.normalize("NFC", text)
    if keep_case:
        return text
    if language in DOTLESS:
        text = text.replace("I", "ı")
    # Lower case, not case folding: Maße is not Masse. Lowering İ leaves a second dot.
    return text.lower().replace("i\u0307", "i")


def _in_usual_letters(text: str) -> str:
    text = re.sub(f"[{_PRESENTATION_FORMS}]+", _plain_letters, text)
    text = text.translate(_TABLE)
    for pattern, mark in _IN_CONTEXT:
        text = pattern.sub(mark, text)
    return text


def _plain_letters(forms: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", forms[0])
