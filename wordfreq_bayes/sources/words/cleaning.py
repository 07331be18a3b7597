"""What is not prose, taken out before counting: addresses, entities and broken words."""

import html
import re
from collections.abc import Callable
from html.entities import html5

# It may hold letters of two bytes, such as é. Wide punctuation and no-break spaces end it.
_TO_ITS_END = rb"(?:[!#-;=?-~]|[\xc3-\xdf][\x80-\xbf])*"
_ATTRIBUTES = r"""(?:\s+[\w-]+=(?:"[^"<>]*"|'[^'<>]*'|[^\s<>]+)){0,20}\s*/?>"""
_INLINE_TAG = re.compile(rf"<(?i:/?(?:a|b|i|u|em|strong|span|font|sub|sup|small){_ATTRIBUTES})")
_OTHER_TAG = re.compile(rf"<(?i:/?(?:br|hr|p|div|li|ul|ol|img|blockquote|h[1-6]){_ATTRIBUTES})")
_HEBREW = rb"\xd7[\x90-\xaa]"


def _character(entity: re.Match[bytes]) -> bytes:
    name = entity[1].decode()
    return html.unescape(f"&{name}").encode() if name[0] == "#" or name in html5 else entity[0]


# Each pattern runs only on blocks that hold its clue, and starts with a literal, to be found fast.
_RULES: list[tuple[bytes, re.Pattern[bytes], bytes | Callable[[re.Match[bytes]], bytes]]] = [
    (clue, re.compile(pattern), instead)
    for clue, pattern, instead in (
        (b"&", rb"&(?:amp;)?(#\d{1,7};|#[xX][0-9a-fA-F]{1,6};|[A-Za-z]\w{1,31};)", _character),
        (b"\xad", rb"\xc2\xad[ \t]*\r?\n[ \t]*", b""),  # a soft hyphen at a line's end
        (b"\xac", rb"\xc2\xac(?<=\S..)[ \t]*\r?\n[ \t]*", b""),  # ¬, as OCR marks one
        (b"\xd7", rb'"(?<=' + _HEBREW + rb'")(?=' + _HEBREW + rb"(?!\xd7))", "״".encode()),  # צה"ל
    )
]
# An address is found by its middle, and then followed back to its start.
_ADDRESSES = [
    (b"/", re.compile(rb"://" + _TO_ITS_END), re.compile(rb"(?i)(?:https?|s?ftp|file)?\Z")),
    (b"w", re.compile(rb"www\.(?<!\wwww\.)[\w-]+\.\w" + _TO_ITS_END), re.compile(rb"\Z")),
    (
        b"@",
        re.compile(rb"@(?<=\w@)[\w-]+(?:\.[\w-]+)+"),
        re.compile(rb"(?:mailto:)?[\w.+%\x80-\xdf-]*\Z"),
    ),
]


def cleaned(block: bytes, join_hyphens: bool = False) -> bytes:
    for clue, pattern, instead in _RULES:
        if clue in block:
            block = pattern.sub(instead, block)
    for clue, middle, start in _ADDRESSES:
        if clue in block:
            block = _without(block, middle, start)
    return with_hyphens_joined(block.decode()).encode() if join_hyphens else block


def without_tags(text: str) -> str:
    """The common HTML that is left in texts gathered from the web."""
    return _OTHER_TAG.sub(" ", _INLINE_TAG.sub("", text)) if "<" in text else text


def _without(block: bytes, middle: re.Pattern[bytes], start: re.Pattern[bytes]) -> bytes:
    kept, done = [], 0
    for found in middle.finditer(block):
        opening = start.search(block, max(found.start() - 64, done), found.start())
        kept.append(block[done : (opening or found).start()])
        done = found.end()
    return b" ".join([*kept, block[done:]]) if kept else block


def with_hyphens_joined(text: str, between: str = "") -> str:
    """Har-/bour is one word, and Anglo-/Saxon two. ``between`` may stand between the halves."""
    import regex

    broken = rf"(?<=\p{{L}}) ?[-\u2010\xad][ \t]*\r?\n[ \t]*{between}"
    return regex.sub(rf"{broken}(?=\p{{Ll}})|(?<=\p{{Lu}}){broken}(?=\p{{Lu}}{{2}})", "", text)
