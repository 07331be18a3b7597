"""Finding the author's words in a Project Gutenberg file of any era, or in several joined."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto

from ..raw.blob import CHUNK, Blob
from ..raw.spans import Span, trimmed

# No header, with its small print, is longer than this.
LONGEST_HEADER = 25_000
# Nor is one that never names Gutenberg longer than this.
LONGEST_BARE_HEADER = 1_500


class Sign(Enum):
    START = auto()
    END = auto()
    CLOSING = auto()  # "End of the Project Gutenberg EBook of ..."
    TITLE = auto()  # the first line of a header, or of a footer of 2002
    HEADER_END = auto()  # of the small print, or of the note that it has moved to the bottom
    LICENCE = auto()


_REST_OF_MARKER = rb"(?:[^\n]*\*\*[^\n]*|[^\n]*(?:\n[^\n*]*\w[^\n*]*){0,2}?\n[^\n*]*\*\*\*+|[^\n]*)"
_PARAGRAPH = rb"[^\n]*(?:\n[^\n*]*\w[^\n]*){0,4}"
_BOOK = rb"(?:THE |THIS )?(?:COPYRIGHTED )?PROJECT GUTENBERG"
_CLOSING_IN_OTHER_LANGUAGES = (
    rb"[* ]*(?:Ende|Einde|Fin|Fine|Fim|Slut|Slutt|Koniec|Konec) (?:\S+ ){0,4}"
    rb"Pro(?:je[ck]?to?|yecto|getto)[ -]Gutenberg"
)
_SIGNS = [
    (sign, re.compile(rb"(?i)(?:\xef\xbb\xbf|\?)?[ \t]*" + pattern))
    for sign, pattern in (
        (Sign.START, rb"\*+ *START OF " + _BOOK + _REST_OF_MARKER),
        (Sign.END, rb"\*+ *END OF " + _BOOK + _REST_OF_MARKER),
        (Sign.CLOSING, rb"(?:THE )?END OF " + _BOOK + _PARAGRAPH),
        (Sign.CLOSING, _CLOSING_IN_OTHER_LANGUAGES + _PARAGRAPH),
        (
            Sign.HEADER_END,
            rb'\*+ +SMALL PRINT! FOR [^\n]*SHAKESPEARE[^\n]*\s*\["Small Print"[^\n]*',
        ),
        (Sign.HEADER_END, rb"\*+ ?END[* ]+THE SMALL PRINT[^\n]*"),
        (Sign.HEADER_END, rb'The "legal small print" and other information' + _PARAGRAPH),
        (Sign.LICENCE, rb"\*+ ?START[* ]+THE SMALL PRINT|THE FULL PROJECT GUTENBERG.{0,3} LICENSE"),
        (
            Sign.TITLE,
            rb"[* ]*(?:This is )?" + _BOOK + rb"(?:'s|\xe2\x80\x99s|,? E-?(?:book|text))",
        ),
    )
]
_FILE_NAME_FOLLOWS = re.compile(rb"(?i)[^\n]*\n[^\n]*This file should be named")
_KEYWORDS = (b"UTENBERG", b"utenberg", b"SMALL PRINT", b'"legal small')
_CREDIT = re.compile(
    rb"""(?x) \[? (?:
        (?i: (?:(?:this|the) \s+)? (?:(?:e-?text|e-?book|file|text) \s+ (?:was \s+)?)?
             (?:produced|prepared|transcribed|typed|scanned|digiti[sz]ed|proofread) \s+
             (?:and \s+ \w+ \s+)? )
        (?: by:? \s+ (?:[^a-z\s] | an? \s+ (?:anonymous|volunteer) | the \s+ [A-Z])
          | from \s+ (?:the \s+ \d{4}|images|scans|page \s+ images) )
      | Credits?: | HTML \s+ version \s+ by | (?:Note: \s+)? Images \s+ of \s+ the \s+ original
      | (?s:.*?) (?i: project \s+ gutenberg | distributed \s+ proofread | pgdp\.net | gallica\.bnf )
    )"""
)
# A note goes on while its lines are full, stop in mid-phrase, or are followed by an indented one.
_WRAPPED_LINES = re.compile(
    rb"(?:(?:[^\n]{50,}|[^\n]*(?:,|:|\band|\bthe)\r?|[^\n]+(?=\n ))\n(?=[^\n]*\w)){0,12}[^\n]+\n"
)
# Each pattern runs only on blocks that hold its keyword.
_STUBS = [
    (keyword, re.compile(pattern))
    for keyword, pattern in (
        (b"[Illustr", rb"\[Illustrations?(?:\]|[:.]| (?=[A-Z\d]))"),
        (b"[Picture", rb"\[Picture(?:\]|:)"),
        (b"[Image", rb"\[Image(?: (?:un|not )available\.?)?\]"),
        (b"[Pg ", rb"\[Pg \w{1,8}\]"),
        *(
            (b"." + kind, rb"(?m)^[ \t]*[\w-]+\." + kind + rb"(?: \(\d+K\))?[ \t\r]*$")
            for kind in (b"jpg", b"png", b"gif")
        ),
        (b"Full Size", rb"Full Size(?<![^\n ]Full Size)(?<!\S Full Size)(?=[ \t\r]*(?:\n|\Z))"),
        (b"<<THIS ELECTRONIC", rb"<<THIS ELECTRONIC VERSION OF[^>]{0,1000}>>"),
        (b"End of this Etext", rb"End of this Etext of " + _PARAGRAPH),
    )
]


@dataclass(frozen=True)
class Mark:
    sign: Sign
    start: int
    stop: int


@dataclass(frozen=True)
class Body:
    spans: tuple[Span, ...]
    from_gutenberg: bool = False
    warnings: tuple[str, ...] = ()


def without_stubs(block: bytes) -> bytes:
    """Drop picture stubs and repeated notices. A picture's caption is kept."""
    for keyword, stub in _STUBS:
        if keyword in block:
            block = stub.sub(b" ", block)
    return block


def find_marks(text: Blob) -> list[Mark]:
    marks: list[Mark] = []
    for offset in sorted(_keyword_offsets(text)):
        before = text.read(max(offset - 200, 0), offset)
        line = offset - len(before) + before.rfind(b"\n") + 1
        if marks and marks[-1].start == line:
            continue
        following = text.read(line, line + 1000)
        for sign, pattern in _SIGNS:
            if found := pattern.match(following):
                in_body = marks and marks[-1].sign is Sign.HEADER_END
                is_footer = in_body and sign is Sign.TITLE and _FILE_NAME_FOLLOWS.match(following)
                marks.append(Mark(Sign.CLOSING if is_footer else sign, line, line + found.end()))
                break
    return marks


def _keyword_offsets(text: Blob) -> Iterator[int]:
    for start in range(0, text.size, CHUNK):
        chunk = text.read(start, start + CHUNK + 20)
        for keyword in _KEYWORDS:
            at = -1
            while (at := chunk.find(keyword, at + 1)) >= 0:
                yield start + at


def find_body(text: Blob) -> Body:
    """The spans that hold the author's words: the whole text, if it is not Gutenberg's."""
    marks = find_marks(text)
    # "The end of Project Gutenberg..." is prose too, if no header is above it and much below.
    while marks and marks[0].sign is Sign.CLOSING and text.size - marks[0].stop > LONGEST_HEADER:
        del marks[0]
    # A line such as "Project Gutenberg's founder..." is prose, unless the file opens with it.
    if all(mark.sign is Sign.TITLE and mark.start > 200 for mark in marks):
        licence = re.search(
            rb"(?i)project\s+gutenberg(-tm|\s+licen[sc]e|(\s+\w+){0,2}\s+e-?(book|text))",
            text.head(),
        )
        warnings = (_not_understood(text, "begins and ends"),) if licence else ()
        return Body((Span(0, text.size),), warnings=warnings)

    found = [trimmed(text, span) for span in _spans(marks, text.size)]
    unmarked, marked = found[0], [_after_credits(text, span) for span in found[1:]]
    spans = [span for span in marked if span.start < span.stop]
    # What comes before the first mark is a header, unless it is long or all that there is.
    has_start = any(mark.sign is Sign.START for mark in marks)
    long = unmarked.stop > LONGEST_HEADER or (
        unmarked.stop > LONGEST_BARE_HEADER and b"gutenberg" not in text.read(*unmarked).lower()
    )
    keep_unmarked = long or not (spans or has_start)
    if keep_unmarked and unmarked.start < unmarked.stop:
        spans.insert(0, unmarked)

    notes = []
    if keep_unmarked and marks[0].sign is Sign.TITLE and marks[0].start < unmarked.stop:
        notes.append(_not_understood(text, "begins"))
    elif has_start and spans and spans[-1].stop >= trimmed(text, Span(0, text.size)).stop:
        notes.append(_not_understood(text, "ends"))
    kept = sum(span.stop - span.start for span in spans)
    if text.size > 2 * LONGEST_HEADER and kept < (text.size - LONGEST_HEADER) / 10:
        notes.append(
            f"Only {kept:,} of the {text.size:,} bytes of {text.name} lie between its Gutenberg "
            "markers. Check them, or use --keep-boilerplate or --lines."
        )
    elif (gap := _widest_gap(spans, text.size)) > 2 * LONGEST_HEADER:
        notes.append(
            f"A stretch of {gap:,} bytes of {text.name} lies outside its Gutenberg markers, far "
            "more than a licence, and was not counted. --keep-boilerplate or --lines counts it."
        )
    return Body(tuple(spans), True, tuple(notes))


def _widest_gap(spans: list[Span], size: int) -> int:
    edges = [0, *(edge for span in spans for edge in span), size]
    return max(stop - start for start, stop in zip(edges[::2], edges[1::2], strict=True))


def _spans(marks: list[Mark], size: int) -> Iterator[Span]:
    """The stretch before any marker, and then each stretch that a marker opens."""
    start: int | None = 0
    opened_by: Sign | None = None
    header: int | None = None  # where the next book's header may have begun
    for at, mark in enumerate(marks):
        if header is not None and mark.start - header > LONGEST_HEADER:
            header = None
        if mark.sign is Sign.TITLE:
            header = mark.start if header is None else header
        elif mark.sign in (Sign.START, Sign.HEADER_END):
            still_header = (
                opened_by is Sign.HEADER_END and mark.start - (start or 0) < LONGEST_HEADER
            )
            if start is not None and not still_header:
                yield Span(start, max(start, mark.start if header is None else header))
            start, opened_by, header = mark.stop, mark.sign, None
        elif start is not None:
            joined = mark.sign is Sign.LICENCE and opened_by and header is not None
            yield Span(start, header if joined and header else mark.start)
            later = (m.sign for m in marks[at + 1 : at + 50] if m.sign in (Sign.START, Sign.END))
            # A closing line before the END marker may close only one volume of several.
            goes_on = mark.sign is Sign.CLOSING and opened_by is Sign.START
            start = mark.stop if goes_on and next(later, None) is Sign.END else None
            header = None
    if start is not None:
        yield Span(start, size)


def _after_credits(text: Blob, span: Span) -> Span:
    """Pass over the producers' notes, which are the first few short paragraphs."""
    for _ in range(8):
        opening = text.read(span.start, min(span.start + 2000, span.stop))
        paragraph = found[0] if (found := _WRAPPED_LINES.match(opening)) else opening
        if paragraph == opening or not _CREDIT.match(paragraph):
            break
        span = trimmed(text, Span(span.start + len(paragraph), span.stop))
    return span


def _not_understood(text: Blob, where: str) -> str:
    return (
        f"{text.name} has Project Gutenberg boilerplate, but no mark of where the book {where}, "
        "so some may have been counted. Name the text with --start, --end or --lines."
    )
