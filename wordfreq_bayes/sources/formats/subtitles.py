"""What is said in subtitles: SubRip, WebVTT, YouTube's SBV and SubStation Alpha."""

import html
import re
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from ..options import ReadOptions
from ..raw.blob import Blob
from .format import Document, Format

_TIME = r"(?:\d{1,4}:\d\d?:\d\d?(?:[.,:]\d+)?|\d{1,3}:\d\d?[.,]\d+)"
_TIMES = rf"{_TIME}[ \t]*-->[ \t]*{_TIME}|\d:\d\d:\d\d\.\d{{3}},\d:\d\d:\d\d\.\d{{3}}"
# After the times come settings such as align:start, and then the lines up to a blank one.
_CUE = re.compile(
    rf"(?m)^[ \t\[]*(?:{_TIMES})\]?(?:[ \t]+\w+:\S+)*"
    r"(.*\n?(?:\n(?!.*\n?.*-->))?(?:(?!.*-->).+\n?)*)"
)
# A blank line may hold spaces. Inside a cue, where YouTube puts one, it is no boundary.
_SPACED_BOUNDARY = re.compile(r"\n[ \t]+\n(?=(?:.*\n)?.*-->|NOTE\b)")
# SubStation Alpha lists the fields that stand before the words of each line of dialogue.
_FIELDS = re.compile(r"(?mi)^Format:(.*),[ \t]*Text[ \t]*$")
_USUAL_FIELDS = "Layer,Start,End,Style,Name,MarginL,MarginR,MarginV,Effect"
_SPACE = re.compile(r"(?i:<br ?/?>)|\\[Nnh]")  # a line end or a hard space
_MARKUP = re.compile(r"<rt>[^<\n]*|<[^<>\s][^<>\n]*>|\{[^{}\n]*\}")
_VOICE = re.compile(r"<v(?:\.[^\s<>]*)?[ \t]([^<>\n]*)>|</v>")
_SOUND = re.compile(r"\[[^\[\]]*\]")  # such as [applause]
_MOST_LINES_SHOWN = 4


class _Line(NamedTuple):
    speaker: str
    said: str


_Cue = list[_Line]


def _claims(blob: Blob, options: ReadOptions) -> bool:
    opening = blob.opening(3000).lstrip()
    starts_with_a_cue = re.match(rf"(?:\d+\s+)?\[?(?:{_TIMES})", opening)
    return bool(starts_with_a_cue) or opening.startswith(("WEBVTT", "[Script Info]"))


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    source = blob.read_text().replace("\r\n", "\n")
    timed = _CUE.findall(_SPACED_BOUNDARY.sub("\n\n", source))
    cues = [cue for cue in (map(_cue, timed) if timed else _dialogue(source)) if cue]
    lines = _each_once(_fully_grown(cues), is_automatic=bool(re.search(rf"<{_TIME}><c", source)))
    warnings = []
    if (unread := len(re.findall(r"\d[ \t]*--?>[ \t]*-?\d", source)) - len(timed)) > 0:
        warnings.append(
            f"The times of {unread:,} of the cues in {blob.name} cannot be read, so their words "
            "may be missing. Write times as 00:01:02.500 --> 00:01:04.000."
        )
    if options.split != "speaker" or not any(line.speaker for line in lines):
        yield Document(blob.name, "\n".join(line.said for line in lines), warnings=warnings)
        return
    for speaker, turn in groupby(lines, lambda line: line.speaker):
        said = _SOUND.sub(" ", "\n".join(line.said for line in turn))
        if said.strip():
            yield Document(blob.name, said, {"speaker": speaker}, warnings, is_part=True)
            warnings = []


def _dialogue(source: str) -> Iterator[_Cue]:
    declared = _FIELDS.search(source)
    names = [
        name.strip().lower() for name in (declared[1] if declared else _USUAL_FIELDS).split(",")
    ]
    for line in re.findall(r"(?m)^[ \t]*Dialogue:(.*)", source):
        *cells, text = line.split(",", len(names))
        fields = dict(zip(names, cells, strict=False))
        yield _cue(text, fields.get("name") or fields.get("actor", ""))


def _cue(text: str, name: str = "") -> _Cue:
    """A voice lasts until its end tag, the next voice or the cue's end."""
    pieces = [name, *_VOICE.split(_SPACE.sub(" ", text))]
    return [
        _Line(html.unescape(speaker or name).strip(), " ".join(line.split()))
        for speaker, said in zip(pieces[::2], pieces[1::2], strict=True)
        for line in _MARKUP.sub("", said).splitlines()
        if line.strip()
    ]


def _fully_grown(cues: list[_Cue]) -> list[_Cue]:
    """Live captions may show a cue again and again, each time with more words at its end."""
    texts = [" ".join(line.said for line in cue) for cue in cues]
    grows = [later.startswith(f"{earlier} ") for earlier, later in pairwise([*texts, ""])]
    if sum(grows) <= max(len(cues) / 2, 1):
        return cues
    return [cue for cue, is_unfinished in zip(cues, grows, strict=True) if not is_unfinished]


def _each_once(cues: list[_Cue], is_automatic: bool) -> list[_Line]:
    """Captions that roll show the last lines of each cue again, above the new one."""
    new_lines = [cue[_lines_shown_again(before, cue) :] for before, cue in pairwise([[], *cues])]
    rolled = sum(0 < len(new) < len(cue) for new, cue in zip(new_lines, cues, strict=True))
    could_roll = sum(len(cue) > 1 for cue in cues)
    rolls = is_automatic or rolled > max(could_roll / 2, 1)
    return [line for cue in (new_lines if rolls else cues) for line in cue]


def _lines_shown_again(before: _Cue, cue: _Cue) -> int:
    earlier = [line.said for line in before]
    later = [line.said for line in cue]
    sizes = range(1, _MOST_LINES_SHOWN + 1)
    return max((size for size in sizes if earlier[-size:] == later[:size]), default=0)


SUBTITLES = Format("subtitles", "subtitles", _claims, _read)
