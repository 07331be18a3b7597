"""--split: all that one speaker says in a file becomes one document.

A turn is a row with a speaker's column, a speech that its format marks, or a labelled line.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain

from ...errors import NoTextError, did_you_mean, quoted, some_quoted
from ..options import ReadOptions
from ..raw.blob import Blob
from ..tables.headers import key
from ..words.extent import choose_body
from ..words.turns import Turn, turns_in
from .format import Document

SPEAKER = "speaker"
_SPEAKER_COLUMNS = "speaker who character from sender participant role username user author".split()
LEAST_SHARE_SAID = 0.3  # times and stage directions may make up the rest
LONGEST_HEADING = 50  # words


def split(file: str, documents: Iterable[Document], options: ReadOptions) -> Iterator[Document]:
    assert options.split
    remaining = iter(documents)
    first = next(remaining, None)
    if first is None:
        return
    documents = chain([first], remaining)
    if column := _column_in(first, options.split):
        yield from _joined(file, documents, column, options.split)
    elif options.split == SPEAKER:
        yield from _by_labels(file, documents, options)
    else:
        columns = list(first.metadata)
        known = f" It has {some_quoted(columns, 20)}." if columns else " Try --split speaker."
        raise NoTextError(
            f"{file} has no column {quoted(options.split)} to split by."
            f"{did_you_mean(options.split, columns)}{known}"
        )


def _column_in(document: Document, wanted: str) -> str | None:
    if not document.is_part:
        return None
    by_key = {key(column): column for column in document.metadata}
    candidates = _SPEAKER_COLUMNS if wanted == SPEAKER else [key(wanted)]
    return next((by_key[name] for name in candidates if name in by_key), None)


def _by_labels(
    file: str, documents: Iterable[Document], options: ReadOptions
) -> Iterator[Document]:
    """A table's rows may each hold a whole transcript, and are then split one by one."""
    speakers: list[Document] = []
    warnings = []
    for document in documents:
        text = _running_text(document, options)
        found = turns_in(text)
        if sum(len(turn.said.split()) for turn in found) < LEAST_SHARE_SAID * len(text.split()):
            found = []
        warnings += _of_unlabelled_words(document.name, text, found)
        warnings += document.warnings
        turns = [
            Document(document.name, said, {**document.metadata, SPEAKER: who}, (), document.choices)
            for who, said, _ in found
        ]
        speakers += _joined(document.name, turns, SPEAKER, SPEAKER)
    if not speakers:
        raise NoTextError(
            f"No speakers were found in {file}. --split speaker needs lines that begin like "
            '"Name: ", or speakers that the file marks. In a table, name their column with --split.'
        )
    yield replace(speakers[0], warnings=warnings)
    yield from speakers[1:]


def _of_unlabelled_words(name: str, text: str, turns: Sequence[Turn]) -> list[str]:
    if not turns:
        return [f"No speakers were found in {name}, so it was not counted."]
    opening = len(text[: turns[0].start].split())
    if opening <= LONGEST_HEADING:
        return []
    return [f"{name} has {opening:,} words before its first speaker, which were not counted."]


def _running_text(document: Document, options: ReadOptions) -> str:
    content = document.content
    if isinstance(content, str):
        if document.is_part:
            return content
        content = Blob.of(document.name, content.encode(errors="replace"))
    if not isinstance(content, Blob):
        return ""
    content.require_parsable()
    spans = choose_body(content, options).spans
    return b"\n\n".join(content.read(*span) for span in spans).decode("utf-8-sig", "replace")


def _joined(name: str, turns: Iterable[Document], column: str, called: str) -> Iterator[Document]:
    """Each speaker's first turn, and the others as its continuation."""
    by_speaker: dict[str, list[Document]] = {}
    for turn in turns:
        by_speaker.setdefault(turn.metadata.get(column, "").strip().casefold(), []).append(turn)
    for own_turns in by_speaker.values():
        speaker = own_turns[0].metadata.get(column, "").strip()
        shown = speaker.replace("/", "-") or f"(no {called})"
        metadata = {**_shared([turn.metadata for turn in own_turns]), called: speaker}
        for place, turn in enumerate(own_turns):
            yield replace(
                turn,
                name=f"{name}/{shown}",
                metadata=metadata,
                choices={**turn.choices, "split": column},
                is_part=True,
                continues=place > 0,
            )


def _shared(records: Sequence[Mapping[str, str]]) -> dict[str, str]:
    """A cell that differs between the turns, such as the time, is left empty."""
    first, *others = records
    return {
        column: cell if all(other.get(column) == cell for other in others) else ""
        for column, cell in first.items()
    }
