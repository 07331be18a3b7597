"""What is not prose, taken out before counting: addresses, entities and broken words."""

import html
import re
from collections.abc import Callable
from html.entities import html5
from typing import NamedTuple

# An address may hold letters such as é. Wide punctuation and no-break spaces end it.
_TWO_BYTE_LETTER = rb"[\xc3-\xdf][\x80-\xbf]"
_TO_ITS_END = rb"(?:[!#-;=?-~]|%b)*" % _TWO_BYTE_LETTER
_ATTRIBUTES = r"""(?:\s+[\w-]+=(?:"[^"<>]*"|'[^'<>]*'|[^\s<>]+)){0,20}\s*/?>"""
_INLINE_TAG = re.compile(rf"<(?i:/?(?:a|b|i|u|em|strong|span|font|sub|sup|small){_ATTRIBUTES})")
_OTHER_TAG = re.compile(rf"<(?i:/?(?:br|hr|p|div|li|ul|ol|img|blockquote|h[1-6]){_ATTRIBUTES})")
_HEBREW = rb"\xd7[\x90-\xaa]"

_LONGEST_START = 64  # bytes of an address before its middle


class _Rule(NamedTuple):
    clue: bytes  # a block without it is not searched
    pattern: re.Pattern[bytes]  # it starts with a literal, to be found fast
    instead: bytes | Callable[[re.Match[bytes]], bytes]


class _Address(NamedTuple):
    """An address is found by its middle, and then followed back to its start."""

    clue: bytes
    middle_to_end: re.Pattern[bytes]
    start: re.Pattern[bytes]


def _character(entity: re.Match[bytes]) -> bytes:
    name = entity[1].decode()
    if name.startswith("#") or name in html5:
        return html.unescape(f"&{name}").encode()
    return entity[0]


_ENTITY = re.compile(rb"&(?:amp;)?(#\d{1,7};|#[xX][0-9a-fA-F]{1,6};|[A-Za-z]\w{1,31};)")
_SOFT_HYPHEN_AT_LINE_END = re.compile(rb"\xc2\xad[ \t]*\r?\n[ \t]*")
_OCR_HYPHEN_AT_LINE_END = re.compile(rb"\xc2\xac(?<=\S..)[ \t]*\r?\n[ \t]*")  # ¬
_TYPED_GERSHAYIM = re.compile(rb'"(?<=%b")(?=%b(?!\xd7))' % (_HEBREW, _HEBREW))  # צה"ל
_RULES = [
    _Rule(b"&", _ENTITY, _character),
    _Rule(b"\xad", _SOFT_HYPHEN_AT_LINE_END, b""),
    _Rule(b"\xac", _OCR_HYPHEN_AT_LINE_END, b""),
    _Rule(b"\xd7", _TYPED_GERSHAYIM, "״".encode()),
]
_ADDRESSES = [
    _Address(
        clue=b"/",
        middle_to_end=re.compile(rb"://" + _TO_ITS_END),
        start=re.compile(rb"(?i)(?:https?|s?ftp|file)?\Z"),
    ),
    _Address(
        clue=b"w",
        middle_to_end=re.compile(rb"www\.(?<!\wwww\.)[\w-]+\.\w" + _TO_ITS_END),
        start=re.compile(rb"\Z"),
    ),
    _Address(
        clue=b"@",
        middle_to_end=re.compile(rb"@(?<=\w@)[\w-]+(?:\.[\w-]+)+"),
        start=re.compile(rb"(?:mailto:)?(?:[\w.+%%-]|%b)*\Z" % _TWO_BYTE_LETTER),
    ),
]


def cleaned(block: bytes, join_hyphens: bool = False) -> bytes:
    return without_addresses(mended(block, join_hyphens))


def mended(block: bytes, join_hyphens: bool) -> bytes:
    """As its author meant it to be read."""
    for rule in _RULES:
        if rule.clue in block:
            block = rule.pattern.sub(rule.instead, block)
    if join_hyphens:
        return with_hyphens_joined(block.decode()).encode()
    return block


def without_addresses(block: bytes) -> bytes:
    """Spaces stand in their place, so that every word stays where it was."""
    for address in _ADDRESSES:
        if address.clue in block:
            block = _without(address, block)
    return block


def without_tags(text: str) -> str:
    """Drop the common HTML that is left in texts gathered from the web."""
    if "<" not in text:
        return text
    return _OTHER_TAG.sub(" ", _INLINE_TAG.sub("", text))


def _without(address: _Address, block: bytes) -> bytes:
    kept = []
    done = 0
    for middle in address.middle_to_end.finditer(block):
        earliest = max(middle.start() - _LONGEST_START, done)
        start = address.start.search(block, earliest, middle.start()) or middle
        kept.append(block[done : start.start()])
        kept.append(b" " * (middle.end() - start.start()))
        done = middle.end()
    kept.append(block[done:])
    return b"".join(kept)


def with_hyphens_joined(text: str, between: str = "") -> str:
    """Har-/bour is one word, and Anglo-/Saxon two. ``between`` may stand between the halves."""
    import regex

    broken = rf"(?<=\p{{L}}) ?[-\u2010\xad][ \t]*\r?\n[ \t]*{between}"
    before_lower_case = rf"{broken}(?=\p{{Ll}})"
    among_capitals = rf"(?<=\p{{Lu}}){broken}(?=\p{{Lu}}{{2}})"
    return regex.sub(f"{before_lower_case}|{among_capitals}", "", text)
