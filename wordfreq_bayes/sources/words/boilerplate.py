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
# A title that starts within this many bytes opens the file.
_OPENING = 200
_LONGEST_LINE = 200
_LONGEST_MARK = 1000
_MOST_CREDITS = 8  # paragraphs
_LONGEST_CREDIT = 2000
_MARKS_AHEAD = 50  # among which a book's END marker is looked for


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
_NAMES_THE_LICENCE = re.compile(
    rb"(?i)project\s+gutenberg(-tm|\s+licen[sc]e|(\s+\w+){0,2}\s+e-?(book|text))"
)
# Every mark holds one of these.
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
        before = text.read(max(offset - _LONGEST_LINE, 0), offset)
        line_start = offset - len(before) + before.rfind(b"\n") + 1
        previous = marks[-1] if marks else None
        if previous and previous.start == line_start:
            continue
        if mark := _mark_at(text, line_start, previous):
            marks.append(mark)
    return marks


def _keyword_offsets(text: Blob) -> Iterator[int]:
    overlap = max(map(len, _KEYWORDS))
    for start in range(0, text.size, CHUNK):
        chunk = text.read(start, start + CHUNK + overlap)
        for keyword in _KEYWORDS:
            offset = chunk.find(keyword)
            while offset >= 0:
                yield start + offset
                offset = chunk.find(keyword, offset + 1)


def _mark_at(text: Blob, start: int, previous: Mark | None) -> Mark | None:
    following = text.read(start, start + _LONGEST_MARK)
    for sign, pattern in _SIGNS:
        if match := pattern.match(following):
            # The footers of 2002 begin as a header does.
            in_body = previous is not None and previous.sign is Sign.HEADER_END
            is_footer = in_body and sign is Sign.TITLE and _FILE_NAME_FOLLOWS.match(following)
            return Mark(Sign.CLOSING if is_footer else sign, start, start + match.end())
    return None


def find_body(text: Blob) -> Body:
    """The spans that hold the author's words: the whole text, if it is not Gutenberg's."""
    marks = find_marks(text)
    # "The end of Project Gutenberg..." is prose too, if no header is above it and much below.
    while marks and marks[0].sign is Sign.CLOSING and text.size - marks[0].stop > LONGEST_HEADER:
        del marks[0]
    # A line such as "Project Gutenberg's founder..." is prose, unless the file opens with it.
    if all(mark.sign is Sign.TITLE and mark.start > _OPENING for mark in marks):
        whole = (Span(0, text.size),)
        if _NAMES_THE_LICENCE.search(text.head()):
            return Body(whole, warnings=(_not_understood(text, "begins and ends"),))
        return Body(whole)

    unmarked, *marked = (trimmed(text, span) for span in _stretches(marks, text.size))
    marked = [_after_credits(text, span) for span in marked]
    spans = [span for span in marked if span.start < span.stop]
    has_start = any(mark.sign is Sign.START for mark in marks)
    # What comes before the first mark is a header, unless it is long or all that there is.
    keeps_unmarked = _is_too_long_for_a_header(text, unmarked) or not (spans or has_start)
    if keeps_unmarked and unmarked.start < unmarked.stop:
        spans.insert(0, unmarked)

    warnings = []
    if keeps_unmarked and marks[0].sign is Sign.TITLE and marks[0].start < unmarked.stop:
        warnings.append(_not_understood(text, "begins"))
    elif has_start and spans and spans[-1].stop >= trimmed(text, Span(0, text.size)).stop:
        warnings.append(_not_understood(text, "ends"))
    if loss := _much_left_out(text, spans):
        warnings.append(loss)
    return Body(tuple(spans), from_gutenberg=True, warnings=tuple(warnings))


def _is_too_long_for_a_header(text: Blob, opening: Span) -> bool:
    if opening.stop > LONGEST_HEADER:
        return True
    return opening.stop > LONGEST_BARE_HEADER and b"gutenberg" not in text.read(*opening).lower()


def _much_left_out(text: Blob, spans: list[Span]) -> str | None:
    """A warning, if far more than a header and a licence lies outside ``spans``."""
    kept = sum(span.stop - span.start for span in spans)
    if text.size > 2 * LONGEST_HEADER and kept < (text.size - LONGEST_HEADER) / 10:
        return (
            f"Only {kept:,} of the {text.size:,} bytes of {text.name} lie between its Gutenberg "
            "markers. Check them, or use --keep-boilerplate or --lines."
        )
    gap = _widest_gap(spans, text.size)
    if gap > 2 * LONGEST_HEADER:
        return (
            f"A stretch of {gap:,} bytes of {text.name} lies outside its Gutenberg markers, far "
            "more than a licence, and was not counted. --keep-boilerplate or --lines counts it."
        )
    return None


def _widest_gap(spans: list[Span], size: int) -> int:
    gap_starts = [0, *(span.stop for span in spans)]
    gap_stops = [*(span.start for span in spans), size]
    return max(stop - start for start, stop in zip(gap_starts, gap_stops, strict=True))


def _stretches(marks: list[Mark], size: int) -> Iterator[Span]:
    """The stretch before any marker, and then each stretch that a marker opens."""
    start: int | None = 0  # of the stretch that is open; None between books
    opened_by: Sign | None = None
    header: int | None = None  # where the next book's header may have begun
    for place, mark in enumerate(marks):
        if header is not None and mark.start - header > LONGEST_HEADER:
            header = None
        if mark.sign is Sign.TITLE:
            if header is None:
                header = mark.start
        elif mark.sign in (Sign.START, Sign.HEADER_END):
            if start is not None and not _is_still_header(opened_by, mark.start - start):
                stop = mark.start if header is None else header
                yield Span(start, max(start, stop))
            start = mark.stop
            opened_by = mark.sign
            header = None
        elif start is not None:
            # A licence just below a title belongs to the header of the next book.
            if header and opened_by and mark.sign is Sign.LICENCE:
                yield Span(start, header)
            else:
                yield Span(start, mark.start)
            goes_on = opened_by is Sign.START and _closes_one_volume(marks, place)
            start = mark.stop if goes_on else None
            header = None
    if start is not None:
        yield Span(start, size)


def _is_still_header(opened_by: Sign | None, length: int) -> bool:
    """A header may go on below its small print, up to a START marker."""
    return opened_by is Sign.HEADER_END and length < LONGEST_HEADER


def _closes_one_volume(marks: list[Mark], place: int) -> bool:
    """A closing line before the END marker may close only one volume of several."""
    if marks[place].sign is not Sign.CLOSING:
        return False
    later = (mark.sign for mark in marks[place + 1 : place + _MARKS_AHEAD])
    return next((sign for sign in later if sign in (Sign.START, Sign.END)), None) is Sign.END


def _after_credits(text: Blob, span: Span) -> Span:
    """Pass over the producers' notes, which are the first few short paragraphs."""
    for _ in range(_MOST_CREDITS):
        opening = text.read(span.start, min(span.start + _LONGEST_CREDIT, span.stop))
        paragraph = _WRAPPED_LINES.match(opening)
        if not paragraph or paragraph[0] == opening or not _CREDIT.match(paragraph[0]):
            break
        span = trimmed(text, Span(span.start + paragraph.end(), span.stop))
    return span


def _not_understood(text: Blob, where: str) -> str:
    return (
        f"{text.name} has Project Gutenberg boilerplate, but no mark of where the book {where}, "
        "so some may have been counted. Name the text with --start, --end or --lines."
    )
