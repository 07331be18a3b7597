"""Jobs over many items: fetch, skip what is finished, run the rest, and keep each row."""

import json
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from ....errors import WordfreqError, WriteError
from ....report.records import plain
from ....sources.options import Access
from ....sources.raw.blob import Blob
from ....sources.remote.download import HostError, SilenceError
from ....sources.remote.gutenberg import cache_path, fetch_book
from ....sources.remote.novels import Edition, edition_text
from ....sources.resolve import Book, InMemory
from ....system.files import sha256
from ....system.progress import progress
from .job import Job, Row, failed
from .runners import on_cluster, on_cores
from .selection import Item
from .state import State, open_state

LARGEST_CHUNK = 32
SILENCES_IN_A_ROW = 3


@dataclass
class Run:
    state: State
    scheduler: str | None
    not_fetched: dict[str, Row]
    warnings: list[str]

    def rows(self, items: Sequence[Item], job: Job) -> tuple[list[Row], int]:
        """A row for each item, and how many of them were finished already."""
        access, jobs = job.options, job.options.jobs
        options = replace(job.options, jobs=1, offline=True)
        settings = sha256(json.dumps(plain(job.deciding()), sort_keys=True).encode())[:16]
        marks = {i.key: f"{settings} {_stamp(i, access)} {job.place(i)}" for i in items}
        stored = self.state.finished(job.table, marks)
        kept = ((item, stored[item.key]) for item in items if item.key in stored)
        reused = {item.key: row for item, row in kept if row.found and job.is_done(item, row.found)}
        rows = self.not_fetched | reused
        if waiting := [item for item in items if item.key not in rows]:
            share = min(max(len(waiting) // (8 * jobs), 1), LARGEST_CHUNK)
            size = 1 if job.place(waiting[0]) else share
            chunks = [waiting[at : at + size] for at in range(0, len(waiting), size)]
            job, address = replace(job, options=options), self.scheduler
            results = on_cluster(job, chunks, address) if address else on_cores(job, chunks, jobs)
            with progress("Analysing", len(waiting), " sources") as advance:
                for finished in results:
                    self.state.save(job.table, finished, marks)
                    rows.update((row.source, row) for row in finished)
                    advance(len(finished))
        return [rows[item.key] for item in items], len(reused)


@contextmanager
def running(
    items: Sequence[Item], access: Access, folder: Path | None, scheduler: str | None
) -> Iterator[Run]:
    """All is fetched here, by one process, so any number of workers keep the mirror's pace."""
    with open_state(folder) as state:
        yield Run(state, scheduler, *_fetch(items, access))


def _stamp(item: Item, access: Access) -> str:
    """Changes whenever the item's file does. The change time catches a copy that keeps its date."""
    if isinstance(item.source, InMemory):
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


def _fetch(items: Sequence[Item], access: Access) -> tuple[dict[str, Row], list[str]]:
    """Download what is missing. Gives the rows of the books that failed, and any warnings."""
    if access.offline:
        return {}, []
    failures, warnings = {}, []
    for edition in (item.source for item in items if isinstance(item.source, Edition)):
        content, note = edition_text(edition, access)
        warnings += [f"{note.rstrip('.')}."] if note else []
        if content is None:
            break  # the others are on the same host

    books = [(item, item.source.number) for item in items if isinstance(item.source, Book)]
    refusal, silences = None, 0
    with progress("Downloading", len(books), " books") as advance:
        for item, number in books:
            try:
                fetch_book(number, replace(access, offline=bool(refusal)))
                silences = 0
            except WriteError:
                raise
            except WordfreqError as error:
                failures[item.key] = failed(
                    item, f"Not tried, because {refusal}" if refusal else error.message
                )
                silences = silences + 1 if isinstance(error, SilenceError) else 0
                if isinstance(error, HostError) or silences == SILENCES_IN_A_ROW:
                    refusal = error.message
            advance(1)
    return failures, warnings
