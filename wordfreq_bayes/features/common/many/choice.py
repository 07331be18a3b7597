"""--metadata, --names and --where among many items. All is settled before a worker starts."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from ....errors import WordfreqError
from ....sources.choice.conditions import UndecidableError
from ....sources.choice.labels import Found, Labels, contents_of, labels_for
from ....sources.choice.metadata import is_the_metadata
from ....sources.choice.selection import Selection
from ....sources.choice.sieve import Subset
from ....sources.options import ReadOptions
from ....sources.raw.blob import open_file
from ....sources.resolve import Local, name_of
from .items import Item


@dataclass(frozen=True)
class Chosen:
    items: list[Item]
    labels: Labels
    subset: Subset | None
    warnings: list[str]


def chosen_among(items: Sequence[Item], reading: ReadOptions, wanted: Sequence[str] = ()) -> Chosen:
    """Those that --where keeps, whole or in part, each with its metadata."""
    shown = name_of([item.source for item in items])
    items = [item for item in items if not is_the_metadata(item.key, reading)]
    files = {item.key: [item.name] for item in items}
    labels = labels_for(files, lambda: contents_in(items, reading), reading, wanted)
    selection = Selection(labels, reading)
    kept = []
    for item in items:
        record = labels.of_file(item.key)
        undecided = tuple(condition.typed for condition in selection.sieve.undecided(record))
        if undecided and isinstance(item.source, Local):
            is_kept = selection.may_want(item.key) and _holds_any(item.source, selection, reading)
        else:
            is_kept = selection.sieve.keeps(record)
            undecided = ()
        if is_kept:
            kept.append(replace(item, metadata=record, where=undecided))
    return Chosen(kept, labels, *selection.outcome(shown))


def contents_in(items: Iterable[Item], reading: ReadOptions) -> Iterator[Found]:
    """The documents of the files among them. A bad file is reported when it is counted."""
    for item in items:
        if isinstance(item.source, Local):
            with suppress(WordfreqError), open_file(item.source.path()) as blob:
                yield from contents_of(blob, reading)


def _holds_any(file: Local, selection: Selection, reading: ReadOptions) -> bool:
    """A file that cannot be read is kept, so that its fault is reported."""
    try:
        with open_file(file.path()) as blob:
            return sum(1 for _ in selection.among(contents_of(blob, reading))) > 0
    except UndecidableError:
        raise
    except WordfreqError:
        return True
