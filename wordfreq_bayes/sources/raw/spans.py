"""Byte ranges of a UTF-8 text: cutting them between words, and finding lines and phrases."""

import codecs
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
_HYPHEN_REACH = 9  # bytes for a hyphen and the spaces after it
_QUOTATION_MARKS = ("'|’|‘".encode(), '"|“|”'.encode())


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
        window_start = max(target - WINDOW, start)
        if cut := _last_break(text.read(window_start, target)):
            yield Span(start, window_start + cut)
            start = window_start + cut
        elif target - window_start == WINDOW:
            raise token_too_long(text.name)
    if start < span.stop:
        yield Span(start, span.stop)


def _last_break(window: bytes) -> int:
    """The best place to cut, as late as may be; 0 if there is none."""
    for mark in _BREAKS:
        offset = window.rfind(mark)
        while mark == b"\n" and offset >= 0 and _follows_a_hyphen(window, offset):
            offset = window.rfind(mark, 0, offset)
        if offset >= 0:
            return offset + len(mark)
    return _last_break_without_space(window)


def _follows_a_hyphen(window: bytes, line_end: int) -> bool:
    end_of_line = window[max(line_end - _HYPHEN_REACH, 0) : line_end]
    return end_of_line.rstrip().endswith(_HYPHENS)


def _last_break_without_space(window: bytes) -> int:
    """The place of the last character that no tokeniser puts in a word."""
    import regex

    characters = window.decode(errors="surrogateescape")
    last = regex.search(r"(?r)[^\p{L}\p{M}\p{Cs}\p{Cased}\p{Case_Ignorable}]", characters)
    if not last and len(window) == WINDOW:
        # The last resort, because lower-casing looks past these to choose between σ and ς.
        last = regex.search(r"(?r)[.:]", characters)
    if not last:
        return 0
    return len(characters[: last.start()].encode(errors="surrogateescape"))


def whole_lines(text: Blob) -> Iterator[str]:
    return map(bytes.decode, whole_lines_in_utf8(text))


def whole_lines_in_utf8(text: Blob) -> Iterator[bytes]:
    """A megabyte or so at a time, with a progress bar. Each part ends with a line's end."""
    bom = codecs.BOM_UTF8
    start = len(bom) if text.read(0, len(bom)) == bom else 0
    offset = start
    with progress("Reading", text.size, "B") as advance:
        for chunk in text.chunks(start):
            # A line is read only once its end is found, so one that is too long is never held.
            first_end = chunk.find(b"\n")
            if offset + (len(chunk) if first_end < 0 else first_end) - start > limits.PARSED_BYTES:
                raise _line_too_long(text.name)
            if first_end >= 0:
                stop = offset + chunk.rfind(b"\n") + 1
                yield text.read(start, stop)
                start = stop
            offset += len(chunk)
            advance(len(chunk))
    # DOS ended a file with Ctrl-Z, and some programs pad one with zeros.
    if last := text.read(start, text.size).rstrip(b"\x1a\0"):
        yield last + b"\n"


def _line_too_long(name: str) -> WordfreqError:
    return WordfreqError(
        f"{name} has a line of over {limits.PARSED_BYTES // limits.MB} MB, which is the limit. "
        "Save it with one record to a line, as in JSON Lines or CSV."
    )


def trimmed(text: Blob, span: Span) -> Span:
    """``span`` without the white space and byte-order mark around it."""
    head = text.read(span.start, min(span.start + WINDOW, span.stop))
    start = span.start + len(head) - len(head.removeprefix(codecs.BOM_UTF8).lstrip())
    tail = text.read(max(span.stop - WINDOW, start), span.stop)
    return Span(start, span.stop - len(tail) + len(tail.rstrip()))


def line_numbers(text: Blob, spans: Sequence[Span]) -> list[tuple[int, int]]:
    """The first and last line of each span, counted from 1. The spans must be in order."""
    numbers = []
    line = 1
    done = 0
    for span in spans:
        first = line + text.count_line_ends(done, span.start)
        done = span.stop - 1
        line = first + text.count_line_ends(span.start, done)
        numbers.append((first, line))
    return numbers


def line_start(text: Blob, line: int) -> int:
    """The offset of a line, or the text's size if it has no such line."""
    lines_to_pass = line - 1
    done = 0
    for chunk in text.chunks():
        done += len(chunk)
        line_ends = chunk.count(b"\n")
        if lines_to_pass <= line_ends:
            rest = chunk.split(b"\n", lines_to_pass)[-1]
            return done - len(rest)
        lines_to_pass -= line_ends
    return text.size


def find_phrase(text: Blob, spans: Sequence[Span], phrase: str) -> list[Span]:
    """Every place of ``phrase``, across line breaks and with either kind of quotation mark."""
    pattern = rb"\s+".join(re.escape(word).encode(errors="replace") for word in phrase.split())
    for any_kind in _QUOTATION_MARKS:
        pattern = re.sub(any_kind, b"(?:" + any_kind + b")", pattern)
    places = []
    for span in spans:
        for block in blocks(text, span):
            # A phrase that starts in this block may end in the next.
            window = text.read(block.start, min(block.stop + WINDOW, span.stop))
            for match in re.finditer(pattern, window):
                if block.start + match.start() < block.stop:
                    places.append(Span(block.start + match.start(), block.start + match.end()))
    return places
