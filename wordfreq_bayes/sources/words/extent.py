"""Which part of a text is counted: its body, narrowed by what the user names."""

from dataclasses import replace

from ...errors import WordfreqError, quoted
from ..options import ReadOptions
from ..raw.blob import Blob
from ..raw.spans import Span, find_phrase, line_numbers, line_start
from .boilerplate import Body, find_body


def choose_body(text: Blob, options: ReadOptions, story: tuple[int, int] | None = None) -> Body:
    """``story`` is a pinned edition's lines. Named lines are counted as they stand."""
    if options.lines:
        body = _lines(text, *options.lines)
    elif options.keep_boilerplate:
        body = Body((Span(0, text.size),))
    else:
        body = _lines(text, *story) if story else find_body(text)
    if not (options.start or options.end):
        return body

    spans, warnings = list(body.spans), [] if options.start and options.end else [*body.warnings]
    for flag, phrase in (("--start", options.start), ("--end", options.end)):
        if not phrase:
            continue
        places = find_phrase(text, spans, phrase)
        if not places:
            after = " after --start" if flag == "--end" and options.start else ""
            raise WordfreqError(
                f"{text.name} does not hold the {flag} phrase {quoted(phrase)}{after}. "
                "Check its spelling and case, or use --lines."
            )
        if flag == "--start":
            used, at = places[0], places[0].start
            spans = [Span(max(span.start, at), span.stop) for span in spans if span.stop > at]
        else:
            used, at = places[-1], places[-1].stop
            spans = [Span(span.start, min(span.stop, at)) for span in spans if span.start < at]
        if len(places) > 1:
            warnings.append(
                f"The {flag} phrase occurs {len(places):,} times in {text.name}; the one on line "
                f"{line_numbers(text, [used])[0][0]:,} was used. --lines names another."
            )
    return replace(body, spans=tuple(spans), warnings=tuple(warnings))


def _lines(text: Blob, first: int, last: int | None) -> Body:
    start = line_start(text, first)
    if start >= text.size:
        raise WordfreqError(f"{text.name} has no line {first:,}. Lower --lines.")
    return Body((Span(start, text.size if last is None else line_start(text, last + 1)),))
