"""Jobs over many items: fetch, skip what is finished, run the rest, and keep each row."""

import json
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from ....errors import WordfreqError, WriteError
from ....report.records import plain
from ....sources.choice.labels import Labels
from ....sources.options import Access, ReadOptions
from ....sources.raw.blob import Blob
from ....sources.remote.download import HostError, SilenceError
from ....sources.remote.gutenberg import cache_path, fetch_book
from ....sources.remote.novels import Edition, edition_text
from ....sources.resolve import Book
from ....system.files import sha256
from ....system.progress import progress
from ....system.workers import Pool
from .items import Item
from .job import Job, Outcome, Row, Shelf, Work, failed
from .runners import Chunk, on_cluster, on_cores, tasks_of
from .state import State, open_state

LARGEST_CHUNK = 32
CHUNKS_FOR_A_WORKER = 8
SILENCES_IN_A_ROW = 3


@dataclass
class Rows:
    """What one job found."""

    by_key: dict[str, Row]
    reused: int  # how many of them an earlier run had finished

    def __getitem__(self, item: Item) -> Row:
        return self.by_key[item.key]


class Run:
    def __init__(
        self,
        reading: ReadOptions,
        labels: Labels,
        scheduler: str | None,
        state: State,
        closing: ExitStack,
    ) -> None:
        self.reading = reading.unselected()
        self._labels = labels.within_files()
        self.warnings: list[str] = []
        self._scheduler = scheduler
        self._state = state
        self._closing = closing
        self._pool = closing.enter_context(Pool(reading.jobs))
        self._shelf: Shelf | None = None
        self._not_fetched: dict[str, Row] = {}

    def fetch(self, items: Sequence[Item]) -> None:
        """One process downloads all, so any number of workers keep the mirror's pace."""
        if not self.reading.offline:
            self.warnings += _fetch_novels(items, self.reading)
            self._not_fetched = _fetch_books(items, self.reading)

    def rows(self, items: Sequence[Item], job: Job) -> Rows:
        """A row for each item. Those that the first pass read are taken from the shelf."""
        (rows,) = self._rows(items, [job], self._work())
        return rows

    def first_pass(
        self, items: Sequence[Item], jobs: Sequence[Job], keeps_order: bool
    ) -> list[Rows]:
        """The rows of each job, from one reading of each item, which is kept for `rows`."""
        if not self._scheduler:  # a cluster's machines need not share a disk with this one
            folder = tempfile.TemporaryDirectory(prefix="wordfreq-", ignore_cleanup_errors=True)
            self._closing.callback(folder.cleanup)
            self._shelf = Shelf(Path(folder.name), keeps_order)
        return self._rows(items, jobs, replace(self._work(), fills_the_shelf=True))

    def _work(self) -> Work:
        return Work(replace(self.reading, jobs=1, offline=True), self._labels, self._shelf)

    def _rows(self, items: Sequence[Item], jobs: Sequence[Job], work: Work) -> list[Rows]:
        stamps = {item.key: _stamp(item, self.reading) for item in items}
        fingerprints = {job.table: self._fingerprints(items, job, stamps) for job in jobs}
        rows = {job.table: self._finished(items, job, fingerprints[job.table]) for job in jobs}

        waiting = []
        for item in items:
            if lacking := [job for job in jobs if item.key not in rows[job.table].by_key]:
                waiting.append((item, lacking))

        with progress("Analysing", len(waiting), " sources") as advance:
            for outcomes in self._run(work, waiting):
                for table, known in rows.items():
                    new = [outcome.row for outcome in outcomes if outcome.table == table]
                    self._state.save(table, new, fingerprints[table])
                    known.by_key.update((row.source, row) for row in new)
                advance(len({outcome.row.source for outcome in outcomes}))
        return list(rows.values())

    def _fingerprints(
        self, items: Sequence[Item], job: Job, stamps: Mapping[str, str]
    ) -> dict[str, str]:
        """Each changes with the settings, the item's file, its chosen part or its folder."""
        deciding = json.dumps(plain(job.deciding(self.reading)), sort_keys=True)
        settings = sha256(deciding.encode())[:16]
        labels = "" if self._labels.is_empty else sha256(repr(self._labels).encode())[:16]
        fingerprints = {}
        for item in items:
            place = item.folder if job.writes_files else ""
            fingerprints[item.key] = f"{settings} {stamps[item.key]} {place}"
            if item.where or job.needs_documents:
                fingerprints[item.key] += " ".join([labels, *item.where])
        return fingerprints

    def _finished(self, items: Sequence[Item], job: Job, fingerprints: Mapping[str, str]) -> Rows:
        stored = self._state.finished(job.table, fingerprints)
        reused = {}
        for item in items:
            row = stored.get(item.key)
            if row and row.found and job.is_done(item, row.found):
                reused[item.key] = row
        return Rows(self._not_fetched | reused, len(reused))

    def _run(self, work: Work, waiting: Chunk) -> Iterator[list[Outcome]]:
        chunks = _in_chunks(waiting, self.reading.jobs)
        if chunks and self._scheduler:
            return on_cluster(work, chunks, self._scheduler)
        if self.reading.jobs == 1 or len(chunks) <= 1:
            return map(work, map(tasks_of, chunks))
        return on_cores(work, chunks, self._pool)


@contextmanager
def running(
    items: Sequence[Item],
    labels: Labels,
    reading: ReadOptions,
    folder: Path | None,
    scheduler: str | None,
) -> Iterator[Run]:
    """With a ``folder``, the rows are kept there, and a later run resumes from them."""
    with open_state(folder) as state, ExitStack() as closing:
        jobs = min(reading.jobs, max(len(items), 1))
        run = Run(replace(reading, jobs=jobs), labels, scheduler, state, closing)
        run.fetch(items)
        yield run


def _in_chunks(waiting: Chunk, workers: int) -> list[Chunk]:
    """Rows are saved a chunk at a time. A report takes long, so such items go one by one."""
    size = min(max(len(waiting) // (CHUNKS_FOR_A_WORKER * workers), 1), LARGEST_CHUNK)
    if any(job.writes_files for _, jobs in waiting for job in jobs):
        size = 1
    return [waiting[start : start + size] for start in range(0, len(waiting), size)]


def _stamp(item: Item, access: Access) -> str:
    """Changes whenever the item's file does. The change time catches a copy that keeps its date."""
    if item.digest:
        return item.digest
    if isinstance(item.source, Edition):
        path = access.corpora / item.source.file
    elif isinstance(item.source, Book):
        path = cache_path(item.source.number, access)
    else:
        path = Path(item.key)
    try:
        status = path.stat()
        if sys.platform == "win32" and path.is_file():  # where st_ctime is the time of creation
            return Blob(item.name, path, status.st_size).sha256()
    except (OSError, ValueError):
        return "absent"
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


def _fetch_novels(items: Sequence[Item], access: Access) -> list[str]:
    """Gives warnings. A novel that cannot be had is read from its bundled counts."""
    warnings = []
    for item in items:
        if not isinstance(item.source, Edition):
            continue
        content, note = edition_text(item.source, access)
        if note:
            warnings.append(f"{note.rstrip('.')}.")
        if content is None:
            break  # the others are on the same host
    return warnings


def _fetch_books(items: Sequence[Item], access: Access) -> dict[str, Row]:
    """Gives the rows of those that failed. Once the mirror refuses, only kept copies are used."""
    numbers = {item.key: item.source.number for item in items if isinstance(item.source, Book)}
    failures = {}
    refusal = None
    silences = 0
    with progress("Downloading", len(numbers), " books") as advance:
        for key, number in numbers.items():
            try:
                fetch_book(number, access)
                silences = 0
            except WriteError:
                raise
            except WordfreqError as error:
                reason = f"Not tried, because {refusal}" if refusal else error.message
                failures[key] = failed(key, reason)
                silences = silences + 1 if isinstance(error, SilenceError) else 0
                if isinstance(error, HostError) or silences == SILENCES_IN_A_ROW:
                    refusal = error.message
                    access = replace(access, offline=True)
            advance(1)
    return failures
