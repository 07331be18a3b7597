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
# SubStation Alpha has nine fields before the words, of which the fifth is the speaker.
_DIALOGUE = re.compile(r"(?m)^Dialogue:(?:[^,\n]*,){4}([^,\n]*),(?:[^,\n]*,){4}(.*)")
_DIALOGUE_SPACE = re.compile(r"\\[Nnh]")  # a line end or a hard space
_MARKUP = re.compile(r"<[^<>\n]*>|\{[^{}\n]*\}")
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
    timed = _CUE.findall(source)
    cues = [_cue(text) for text in timed] or [
        _cue(_DIALOGUE_SPACE.sub(" ", text), name) for name, text in _DIALOGUE.findall(source)
    ]
    lines = _each_once(cues, is_automatic=bool(re.search(rf"<{_TIME}><c", source)))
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


def _cue(text: str, name: str = "") -> _Cue:
    """A voice lasts until its end tag, the next voice or the cue's end."""
    pieces = [name, *_VOICE.split(text)]
    return [
        _Line(html.unescape(speaker or name).strip(), line.strip())
        for speaker, said in zip(pieces[::2], pieces[1::2], strict=True)
        for line in _MARKUP.sub("", said).splitlines()
        if line.strip()
    ]


def _each_once(cues: list[_Cue], is_automatic: bool) -> list[_Line]:
    """Captions that roll show the last lines of each cue again, above the new one."""
    cues = list(filter(None, cues))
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
