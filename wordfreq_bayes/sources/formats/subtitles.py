"""What is said in subtitles: SubRip, WebVTT, YouTube's SBV and SubStation Alpha."""

import re
from collections.abc import Iterator
from itertools import groupby

from ..options import ReadOptions
from ..raw.blob import Blob
from .format import Document, Format

_TIME = r"(?:\d{1,2}:)?\d\d:\d\d[.,]\d{1,3}"
_TIMES = rf"{_TIME} ?--> ?{_TIME}|\d:\d\d:\d\d\.\d{{3}},\d:\d\d:\d\d\.\d{{3}}"
# After the times come settings such as align:start, and then the lines up to a blank one.
_CUE = re.compile(
    rf"(?m)^[ \t\[]*(?:{_TIMES})\]?(?: +\w+:\S+)*(.*\n?(?:\n(?!.*\n?.*-->))?(?:(?!.*-->).+\n?)*)"
)
# SubStation Alpha has nine fields before the words, and writes a line end or a hard space so.
_DIALOGUE = re.compile(r"(?m)^Dialogue:(?:[^,\n]*,){9}(.*)")
_DIALOGUE_SPACE = re.compile(r"\\[Nnh]")
_MARKUP = re.compile(r"<[^<>\n]*>|\{[^{}\n]*\}")


def _claims(blob: Blob, options: ReadOptions) -> bool:
    opening = blob.opening(3000).lstrip()
    starts_with_a_cue = re.match(rf"(?:\d+\s+)?\[?(?:{_TIMES})", opening)
    return bool(starts_with_a_cue) or opening.startswith(("WEBVTT", "[Script Info]"))


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    source = blob.read_text().replace("\r\n", "\n")
    cues = _CUE.findall(source)
    if not cues:
        cues = [_DIALOGUE_SPACE.sub(" ", cue) for cue in _DIALOGUE.findall(source)]
    lines = []
    for cue in cues:
        said = _MARKUP.sub("", cue)
        lines += [line.strip() for line in said.splitlines() if line.strip()]
    if re.search(rf"<{_TIME}><c", source):  # automatic captions roll, and so show each line again
        lines = [line for line, _ in groupby(lines)]
    yield Document(blob.name, "\n".join(lines))


SUBTITLES = Format("subtitles", "subtitles", _claims, _read)
