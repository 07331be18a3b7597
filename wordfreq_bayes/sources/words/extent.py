"""Which part of a text is counted: its body, narrowed by what the user names."""

from dataclasses import replace

from ...errors import WordfreqError, quoted
from ..options import ReadOptions
from ..raw.blob import Blob
from ..raw.spans import Span, find_phrase, line_start
from .boilerplate import Body, find_body


def choose_body(text: Blob, options: ReadOptions, story: tuple[int, int] | None = None) -> Body:
    """``story`` is a pinned edition's lines. Named lines are counted as they stand."""
    body = _whole_body(text, options, story)
    if not (options.start or options.end):
        return body

    spans = list(body.spans)
    # With both ends named, it does not matter what the boilerplate left in doubt.
    warnings = [] if options.start and options.end else list(body.warnings)
    if options.start:
        places = find_phrase(text, spans, options.start)
        if not places:
            raise _no_such_phrase(text, f"--start phrase {quoted(options.start)}")
        start = places[0].start
        spans = [Span(max(span.start, start), span.stop) for span in spans if span.stop > start]
        if len(places) > 1:
            warnings.append(_occurs_again(text, "--start", len(places), places[0]))
    if options.end:
        places = find_phrase(text, spans, options.end)
        if not places:
            after = " after --start" if options.start else ""
            raise _no_such_phrase(text, f"--end phrase {quoted(options.end)}{after}")
        stop = places[-1].stop
        spans = [Span(span.start, min(span.stop, stop)) for span in spans if span.start < stop]
        if len(places) > 1:
            warnings.append(_occurs_again(text, "--end", len(places), places[-1]))
    return replace(body, spans=tuple(spans), warnings=tuple(warnings))


def _whole_body(text: Blob, options: ReadOptions, story: tuple[int, int] | None) -> Body:
    if options.lines:
        return _lines(text, *options.lines)
    if options.keep_boilerplate:
        return Body((Span(0, text.size),))
    if story:
        return _lines(text, *story)
    return find_body(text)


def _lines(text: Blob, first: int, last: int | None) -> Body:
    start = line_start(text, first)
    if start >= text.size:
        raise WordfreqError(f"{text.name} has no line {first:,}. Lower --lines.")
    stop = text.size if last is None else line_start(text, last + 1)
    return Body((Span(start, stop),))


def _no_such_phrase(text: Blob, phrase: str) -> WordfreqError:
    return WordfreqError(
        f"{text.name} does not hold the {phrase}. Check its spelling and case, or use --lines."
    )


def _occurs_again(text: Blob, flag: str, times: int, used: Span) -> str:
    line = 1 + text.count_line_ends(0, used.start)
    return (
        f"The {flag} phrase occurs {times:,} times in {text.name}; the one on line {line:,} was "
        "used. --lines names another."
    )
