"""Byte ranges of a UTF-8 text: cutting them between words, and finding lines and phrases."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ... import limits
from ...errors import WordfreqError
from ...system.progress import progress
from .blob import Blob

BLOCK = 512 * 1024
# Longer than the longest token allowed, at four bytes a character.
WINDOW = 65_536
# Best first: `treebank` works by paragraph and sentence, the stripping of stubs by line.
_BREAKS = (b"\n\n", b"\n\r\n", b"\n", b". ", b" ", b"\t")
_HYPHENS = tuple(mark.encode() for mark in "-‐\xad¬")  # a word may go on in the next line


class Span(NamedTuple):
    start: int
    stop: int


def token_too_long(name: str) -> WordfreqError:
    return WordfreqError(
        f"{name} holds a word of more than {limits.TOKEN_CHARACTERS:,} characters, which is the "
        "limit. Remove it, or put spaces between the words."
    )


def blocks(text: Blob, span: Span, size: int = BLOCK) -> Iterator[Span]:
    """Cut ``span`` into blocks of about ``size`` bytes, never inside a word."""
    start = span.start
    for target in range(span.start + size, span.stop, size):
        begin = max(target - WINDOW, start)
        cut = _last_break(text.read(begin, target))
        if cut:
            yield Span(start, begin + cut)
            start = begin + cut
        elif target - begin == WINDOW:
            raise token_too_long(text.name)
    if start < span.stop:
        yield Span(start, span.stop)


def _last_break(window: bytes) -> int:
    for mark in _BREAKS:
        at = window.rfind(mark)
        while mark == b"\n" and at >= 0 and window[max(at - 9, 0) : at].rstrip().endswith(_HYPHENS):
            at = window.rfind(mark, 0, at)
        if at >= 0:
            return at + len(mark)
    import regex

    # No white space at all: cut before the last character that no tokeniser puts in a word.
    characters = window.decode(errors="surrogateescape")
    found = regex.search(r"(?r)[^\p{L}\p{M}\p{Cs}\p{Cased}\p{Case_Ignorable}]", characters)
    if not found and len(window) == WINDOW:
        # The last resort, because lower-casing looks past these to choose between σ and ς.
        found = regex.search(r"(?r)[.:]", characters)
    return len(characters[: found.start()].encode(errors="surrogateescape")) if found else 0


def whole_lines(text: Blob) -> Iterator[str]:
    return map(bytes.decode, whole_lines_in_utf8(text))


def whole_lines_in_utf8(text: Blob) -> Iterator[bytes]:
    """A megabyte or so at a time, with a progress bar. Each part ends with a line's end."""
    waiting: list[bytes] = []
    start = 3 * text.read(0, 3).startswith(b"\xef\xbb\xbf")
    with progress("Reading", text.size, "B") as advance:
        for chunk in text.chunks(start):
            lines, end, rest = chunk.rpartition(b"\n")
            if end:
                yield b"".join([*waiting, lines, end])
                waiting = []
            waiting.append(rest)
            advance(len(chunk))
    if last := b"".join(waiting).rstrip(b"\x1a\0"):
        yield last + b"\n"


def trimmed(text: Blob, span: Span) -> Span:
    """``span`` without the white space and byte-order mark around it."""
    head = text.read(span.start, min(span.start + WINDOW, span.stop))
    start = span.start + len(head) - len(head.removeprefix(b"\xef\xbb\xbf").lstrip())
    tail = text.read(max(span.stop - WINDOW, start), span.stop)
    return Span(start, span.stop - len(tail) + len(tail.rstrip()))


def line_numbers(text: Blob, spans: Sequence[Span]) -> list[tuple[int, int]]:
    """The first and last line of each span, counted from 1. The spans must be in order."""
    numbers, line, done = [], 1, 0
    for offset in (end for span in spans for end in (span.start, span.stop - 1)):
        line += sum(chunk.count(b"\n") for chunk in text.chunks(done, offset))
        numbers.append(line)
        done = offset
    return list(zip(numbers[::2], numbers[1::2], strict=True))


def line_start(text: Blob, line: int) -> int:
    """The offset of a line, or the text's size if it has no such line."""
    to_pass, done = line - 1, 0
    for chunk in text.chunks():
        if to_pass <= (breaks := chunk.count(b"\n")):
            return done + len(chunk) - len(chunk.split(b"\n", to_pass)[-1])
        to_pass -= breaks
        done += len(chunk)
    return text.size


def find_phrase(text: Blob, spans: Sequence[Span], phrase: str) -> list[Span]:
    """Every place of ``phrase``, across line breaks and with either kind of quotation mark."""
    pattern = rb"\s+".join(re.escape(word).encode(errors="replace") for word in phrase.split())
    for kinds in (("'", "’", "‘"), ('"', "“", "”")):
        either = "|".join(kinds).encode()
        pattern = re.sub(either, b"(?:" + either + b")", pattern)
    found = []
    for block, stop in ((block, span.stop) for span in spans for block in blocks(text, span)):
        window = text.read(block.start, min(block.stop + WINDOW, stop))
        places = (
            Span(block.start + m.start(), block.start + m.end())
            for m in re.finditer(pattern, window)
        )
        found += [place for place in places if place.start < block.stop]
    return found
