"""What a worker does: it reads an item once, and gives a row for each job.

A row depends on nothing but its item and its job.
"""

import math
import os
import pickle
import shutil
from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

from .... import __version__, limits
from ....corpus import Corpus
from ....errors import WordfreqError, WriteError, first_line
from ....settings import Settings
from ....sources.choice.labels import Labels
from ....sources.options import ReadOptions
from ....sources.read import read, read_documents
from ....sources.resolve import Source
from ....system.files import sha256
from .items import Item

# Raise it with any change that gives some source other counts or estimates. A resumed batch
# then computes its older rows again.
METHOD = 6
ROOM_TO_LEAVE = 1024 * limits.MB  # in the temporary folder


@dataclass(frozen=True)
class Row:
    source: str  # the item's key
    found: dict[str, Any] | None  # in JSON's own types; None if the item failed
    reason: str = ""
    # What computed it.
    version: str = __version__
    method: int = METHOD


def failed(key: str, reason: str) -> Row:
    return Row(key, None, reason.encode(errors="replace").decode())


@dataclass(frozen=True)
class Job(ABC):
    """A question that is put to each item's corpus."""

    table: ClassVar[str]  # where the state keeps its rows
    needs_documents: ClassVar[bool] = False
    settings: Settings

    @property
    @abstractmethod
    def order_tokens(self) -> float:
        """How much of the order it looks at."""

    @abstractmethod
    def find(self, corpus: Corpus, folder: str) -> dict[str, Any]:
        """``folder`` is the name under which it may write files for this item."""

    @property
    def writes_files(self) -> bool:
        return False

    def deciding(self, reading: ReadOptions) -> dict[str, Any]:
        """The settings that can change a row."""
        return {
            "prior": self.settings.prior,
            "min_count": self.settings.min_count,
            "reading": reading.choices(),
        }

    def is_done(self, item: Item, found: dict[str, Any]) -> bool:
        """Whether what an earlier run found, with the same file and settings, still serves."""
        return True


@dataclass(frozen=True)
class Shelf:
    """Corpora kept on disk for a second pass, so that no text is read twice."""

    folder: Path
    keeps_order: bool  # or else only the spectrum

    def put(self, key: str, corpus: Corpus) -> None:
        if not self.keeps_order:
            corpus = replace(corpus, order=None, counts=None)
        content = pickle.dumps(corpus)
        # With too little room, the second pass reads the source itself.
        if shutil.disk_usage(self.folder).free - len(content) > ROOM_TO_LEAVE:
            with suppress(OSError):
                self._write(self._path(key), content)

    def get(self, key: str, needs_order: bool) -> Corpus | None:
        if (needs_order and not self.keeps_order) or not self._path(key).exists():
            return None
        return pickle.loads(self._path(key).read_bytes())

    def _write(self, path: Path, content: bytes) -> None:
        unfinished = path.with_suffix(".part")
        try:
            unfinished.write_bytes(content)
            unfinished.replace(path)
        finally:
            unfinished.unlink(missing_ok=True)

    def _path(self, key: str) -> Path:
        return self.folder / sha256(os.fsencode(key))


class Task(NamedTuple):
    """An item as it travels to a worker, with the jobs that it lacks."""

    key: str
    folder: str
    source: Source
    where: tuple[str, ...]
    jobs: Sequence[Job]

    def failure(self, reason: str) -> list["Outcome"]:
        return [Outcome(job.table, failed(self.key, reason)) for job in self.jobs]


class Outcome(NamedTuple):
    table: str
    row: Row


@dataclass(frozen=True)
class Work:
    reading: ReadOptions
    labels: Labels  # of the documents within the items
    shelf: Shelf | None = None
    fills_the_shelf: bool = False

    def __call__(self, tasks: Sequence[Task]) -> list[Outcome]:
        return [outcome for task in tasks for outcome in self._outcomes(task)]

    def _outcomes(self, task: Task) -> list[Outcome]:
        try:
            corpus = self._corpus_for(task)
        except Exception as error:
            return task.failure(_reason(error))
        return [Outcome(job.table, _row(job, task, corpus)) for job in task.jobs]

    def _corpus_for(self, task: Task) -> Corpus:
        reading = replace(self.reading, where=task.where)
        if any(job.needs_documents for job in task.jobs):
            return read_documents([task.source], reading, self.labels)
        labels = self.labels if task.where else Labels()
        order_tokens = max(job.order_tokens for job in task.jobs)
        if self.shelf and self.fills_the_shelf:
            order_tokens = math.inf if self.shelf.keeps_order else order_tokens
            corpus = read([task.source], reading, order_tokens, labels)
            self.shelf.put(task.key, corpus)
            return corpus
        kept = self.shelf.get(task.key, needs_order=order_tokens > 0) if self.shelf else None
        return kept or read([task.source], reading, order_tokens, labels)


def _row(job: Job, task: Task, corpus: Corpus) -> Row:
    try:
        return Row(task.key, job.find(corpus, task.folder), "", __version__, METHOD)
    except Exception as error:
        return failed(task.key, _reason(error))


def _reason(error: Exception) -> str:
    """Even a fault of ours must not stop the other items. A full disk must."""
    if isinstance(error, WriteError):
        raise error
    if isinstance(error, WordfreqError):
        return error.message
    return f"Unexpected {type(error).__name__}: {first_line(error)}."
