"""Who says what in running text, by labels such as "Host:" at the start of a line."""

import re
from collections import Counter
from itertools import pairwise
from statistics import median
from typing import NamedTuple

_CLOCK = r"\d{1,2}[:.]\d\d(?:[:.,]\d{1,3}){0,2}(?:\s?[AaPp]\.?\s?[Mm]\.?)?"
_DAY = r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4},?(?: +|T)"
_STAMP = rf"[\[(]?(?:{_DAY})?{_CLOCK}[\])]?"
_WORD = r"[^\s:;,!?\"“”()\[\]<>]+"
_NAME = rf"(?=[^\W\d_]){_WORD}(?:,(?= +\w))?(?: +{_WORD}){{0,3}}"
_CAPITALS = "".join(filter(str.isupper, map(chr, range(0x530))))  # Latin, Greek and Cyrillic
_ODD_SPACE = re.compile(r"[\u00a0\u2000-\u200a\u202f\u3000]")
_START = r"(?m)^[ \t\u200e]*"
_REMARK = r"(?: ?[\[(][^\n\[\]()]{1,60}[\])])?"  # Host (00:12):
_PLACEHOLDER = r"<(?![3 ])[^<>\n]{1,60}>"  # <Media omitted>, but no heart such as <3
_DIRECTION = rf"{_PLACEHOLDER}|\[[^\[\]]{{0,600}}\]|\(\(?[^\s()]+(?: [^\s()]+){{0,2}}\)\)?"
_HEADING = r"(?i:act|scene|chapter|book|part)\b"
_SPEECH_FOLLOWS = re.compile(r"[ \t]*\w")
FEWEST_LABELS = 5
FEWEST_WORDS_A_TURN = 4


class Turn(NamedTuple):
    speaker: str
    said: str
    start: int  # of its label in the text


class _Style(NamedTuple):
    label: re.Pattern[str]  # one with no speaker begins a line that nobody says
    not_said: re.Pattern[str]
    heading: re.Pattern[str] = re.compile(_HEADING)  # a label that is nobody's name
    is_certain: bool = False  # that whatever matches is a label


_STYLES = [
    _Style(  # a chat
        re.compile(rf"{_START}\[?{_DAY}{_CLOCK}\]?(?: +[-–])? (?:(?P<speaker>[^:\n]{{1,60}}):\s)?"),
        re.compile(rf"{_PLACEHOLDER}|\A\u200e.*"),  # an iPhone marks its own notices so
        is_certain=True,
    ),
    _Style(  # an interview
        re.compile(
            rf"{_START}(?:{_STAMP}[ \t-]+|>> ?|- )?(?P<speaker>{_NAME}){_REMARK} ?(?::(?=\s)|：)"
        ),
        re.compile(rf"{_DIRECTION}|(?m:^[ \t]*{_STAMP})"),
    ),
    _Style(  # a meeting, with the name and the time on a line of their own
        re.compile(rf"{_START}(?P<speaker>{_NAME})[ \t]+{_STAMP}[ \t\r]*$"),
        re.compile(_DIRECTION),
    ),
    _Style(  # a play
        re.compile(
            rf"{_START}(?P<speaker>(?:MRS?\. |DR\. )?[{_CAPITALS}][{_CAPITALS}'’ -]{{1,30}})"
            rf"{_REMARK}\.(?=\s)"
        ),
        re.compile(rf"{_DIRECTION}|(?m:^[ \t]*(?:Enter|Exit|Exeunt|Re-enter)\b.*)"),
        heading=re.compile(rf"{_HEADING}|L?X{{0,3}}(?:I[XV]|V?I{{0,3}})$|XL[IVX]*$"),
    ),
]


def turns_in(text: str) -> list[Turn]:
    """By the style of label that the text uses most. None is found unless a speaker comes twice."""
    text = _ODD_SPACE.sub(" ", text)
    labelled = [(style, _labels(style, text)) for style in _STYLES]
    style, labels = max(labelled, key=lambda found: _merit(*found))
    stops = [*(label.start() for label in labels[1:]), len(text)]
    turns = []
    for label, stop in zip(labels, stops, strict=False):
        speaker = " ".join((label["speaker"] or "").strip("\u200e\u202a\u202c~ ").split())
        is_heading = not style.is_certain and style.heading.match(speaker)
        if speaker and not is_heading:
            said = style.not_said.sub(" ", text[label.end() : stop])
            turns.append(Turn(speaker, said, label.start()))
    return turns


def warning_of_labels(name: str, sample: bytes) -> list[str]:
    """For a text that is counted whole, labels and all."""
    if sample.count(b"\n") < FEWEST_LABELS - 1:
        return []
    turns = turns_in(sample.decode(errors="ignore"))
    speakers = Counter(turn.speaker for turn in turns)
    in_dialogue = [turn for turn in turns if speakers[turn.speaker] > 1]
    replies = sum(one.speaker != after.speaker for one, after in pairwise(in_dialogue))
    if replies < FEWEST_LABELS - 1:
        return []
    if median(len(turn.said.split()) for turn in in_dialogue) < FEWEST_WORDS_A_TURN:
        return []
    return [
        f"{name} seems to have labels of speakers, such as {in_dialogue[0].speaker!r}, and they "
        "were counted as words. --split speaker leaves them out."
    ]


def _merit(style: _Style, labels: list[re.Match[str]]) -> int:
    """A chat's messages may hold lines that look like other labels."""
    return 10 * len(labels) if style.is_certain else len(labels)


def _labels(style: _Style, text: str) -> list[re.Match[str]]:
    found = list(style.label.finditer(text))
    if style.is_certain:
        return found
    times = Counter(label["speaker"] for label in found)
    speeches = Counter(
        label["speaker"] for label in found if _SPEECH_FOLLOWS.match(text, label.end())
    )
    names = {name for name in times if _is_a_name(name, times[name], speeches[name])}
    labels = [label for label in found if label["speaker"] in names]
    # Lines such as "Date: 3 May" stand above the dialogue.
    for place, label in enumerate(labels):
        if times[label["speaker"]] > 1:
            return labels[_opening_turn(labels, place) :]
    return []


def _opening_turn(labels: list[re.Match[str]], first_repeated: int) -> int:
    """One who speaks only once may open the dialogue. Unlike a heading, that is a sentence."""
    place = first_repeated
    while place > 0:
        said = labels[place].string[labels[place - 1].end() : labels[place].start()]
        if not said.rstrip().endswith((".", "?", "!")):
            break
        place -= 1
    return place


def _is_a_name(label: str, times: int, speeches: int) -> bool:
    """A line may also begin with "She said:", "Yes, Ann:" or "three things:".

    So "Second witch" and "Lee, Ann" must come often, with words after them on their line.
    """
    first, *others = label.split()
    if others:
        is_doubtful = others[-1][0].islower() or first.endswith(",")
        return not first[0].islower() and (speeches > 2 or not is_doubtful)
    return times > 2 or not first[0].islower()
