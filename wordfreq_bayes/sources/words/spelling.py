"""One spelling for each word, however it was typed or set. This comes before any splitting."""

import re
import unicodedata

_SAME_AS = {
    "’": "'", "\xad": "",
    "ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "ﬅ": "st", "ﬆ": "st",
    "ĳ": "ij", "Ĳ": "IJ",
    "ſ": "s",  # houſe
    "ŀ": "l·", "Ŀ": "L·",  # Catalan coŀlegi
    "ـ": "",  # the tatweel only stretches an Arabic word
    "\u2060": "",  # the word joiner
    "՛": "", "՜": "", "՞": "",  # Armenian sets its ! and ? inside a word
}  # fmt: skip
_PRESENTATION_FORMS = "\ufb1d-\ufdff\ufe70-\ufefc"  # of Hebrew and Arabic, as PDFs hold them
_LETTER, _HEBREW = r"[^\W\d_]", "[א-ת]"
_IN_CONTEXT = [
    (re.compile(f"[ʼ´](?<={_LETTER}.)(?={_LETTER})"), "'"),  # мʼяч, don´t
    (re.compile(f"'(?<={_HEBREW}')(?={_HEBREW})"), "׳"),  # a geresh, typed as an apostrophe
]
_TABLE = str.maketrans(_SAME_AS)
_UNUSUAL = re.compile(f"[{''.join(_SAME_AS.keys() - {'’'})}ʼ´א-ת{_PRESENTATION_FORMS}]")
DOTLESS = ("tr", "az")


def normalise(text: str, keep_case: bool = False, language: str | None = None) -> str:
    if not text.isascii():
        text = text.replace("’", "'")
        if _UNUSUAL.search(text):
            text = re.sub(f"[{_PRESENTATION_FORMS}]+", _plain_letters, text).translate(_TABLE)
            for pattern, mark in _IN_CONTEXT:
                text = pattern.sub(mark, text)
        text = unicodedata.normalize("NFC", text)
    if keep_case:
        return text
    if language in DOTLESS:
        text = text.replace("I", "ı")
    # Lower case, not case folding: Maße is not Masse. Lowering İ leaves a second dot.
    return text.lower().replace("i\u0307", "i")


def _plain_letters(forms: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", forms[0])
