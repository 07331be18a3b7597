"""Guessing the encoding of text that is not Unicode and declares nothing."""

import re

# Each Latin code page, with the non-ASCII letters of the languages written in it. A general
# detector takes plain English in cp1252 for cp1250; asking which language it could be does not.
_WESTERN = (
    "àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíñóúüª", "áâãàçéêíóôõúª", "àèéìíîòóùú", "àçèéíïòóúü",
    "åäöéšž", "åæøé", "áðéíóúýþæö", "äöüõšž",
)  # fmt: skip
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ")
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": _CENTRAL,
    "iso8859-2": _CENTRAL,
    "cp1254": ("çğıöşüâîûİ",),
    "cp1257": ("āčēģīķļņšūž", "ąčęėįšųūž"),
    "mac-roman": _WESTERN,
    "cp850": _WESTERN,
}
# Marks that may stand inside a word, and those that may stand only beside one.
_INNER = "’‘–—…\xa0\xad´·“”"
_OUTER = "„‚«»‹›¡¿£€¢¥§©®™°±×÷½¼¾¹²³•†‡¶ºµ"
_CYRILLIC = ("cp1251", "koi8-r", "cp866", "iso8859-5")


def guess_encoding(sample: bytes) -> str | None:
    """``sample`` should hold the file's non-ASCII bytes, with their neighbours."""
    words = re.findall(rb"[A-Za-z\x80-\xff]+", sample)
    marked = [word for word in words if not word.isascii()][:3000]
    scores = {codec: _latin_score(marked, codec) for codec in _ALPHABETS}
    best = max(scores, key=lambda codec: scores[codec] + 0.03 * (codec == "cp1252"))
    # A Latin word has an accent or two. In other scripts most of its bytes are not ASCII.
    joined = b"".join(marked)
    other_script = len(re.findall(rb"[\x80-\xff]", joined)) > 0.55 * len(joined)
    if scores[best] > (0.9 if other_script else 0.5):
        return best

    cyrillic = max(_CYRILLIC, key=lambda codec: _russian_score(sample, codec))
    if other_script and _russian_score(sample, cyrillic) > 0.68:
        return cyrillic

    from charset_normalizer import from_bytes

    found = from_bytes(sample).best()
    return found.encoding if found else None


def _latin_score(words: list[bytes], codec: str) -> float:
    """The share of the non-ASCII characters that make sense in one language of the code page."""
    letters, marks, total = [], 0, 0
    for word in (raw.decode(codec, "replace") for raw in words):
        for at, character in enumerate(word):
            if character.isascii():
                continue
            total += 1
            before, after = word[at - 1 : at], word[at + 1 : at + 2]
            if character in _INNER or character in _OUTER:
                marks += character in _INNER or not (before.isalpha() and after.isalpha())
            elif not (character.isupper() and before.islower()):
                letters.append(character if character == "İ" else character.lower())
    fitting = max(sum(letter in alphabet for letter in letters) for alphabet in _ALPHABETS[codec])
    # Borrowed words mix the alphabets, so a letter from any of them is half right.
    known = sum(letter in "".join(_ALPHABETS[codec]) for letter in letters)
    return (marks + (fitting + known) / 2) / max(total, 1)


def _russian_score(sample: bytes, codec: str) -> float:
    """The share of the 15 commonest Russian letters, which is about 0.8 in Russian prose."""
    letters = re.sub(rb"[\x00-\x7f]", b"", sample).decode(codec, "replace")
    return sum(letter in "оеаинтсрвлкмдпу" for letter in letters) / max(len(letters), 1)
