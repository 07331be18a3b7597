"""A batch from start to end: fetch, skip what is finished, run the rest, and keep each row."""

import json
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...counts import Spectrum
from ...errors import WordfreqError, WriteError
from ...results.batch import BatchRecord
from ...results.records import plain
from ...sources.options import Access
from ...sources.remote.download import HostError
from ...sources.remote.gutenberg import cache_path, fetch_book
from ...sources.remote.novels import Edition, edition_text
from ...sources.resolve import Book, printable
from ...system.files import sha256
from ...system.progress import progress
from ..compare import equal_length
from .job import Job, Row, failed
from .runners import on_cluster, on_cores
from .selection import Item
from .state import open_state

LARGEST_CHUNK = 32


def run_batch(
    items: Sequence[Item], job: Job, folder: Path | None, scheduler: str | None = None
) -> BatchRecord:
    access, jobs = job.options.access, job.options.jobs
    # All fetching is done here, by one process, so any number of workers keep the mirror's pace.
    job = replace(job, options=replace(job.options, jobs=1, access=replace(access, offline=True)))
    with open_state(folder) as state:
        rows, warnings = _fetch(items, access)
        settings = sha256(json.dumps(plain(_deciding(job)), sort_keys=True).encode())
        marks = {item.key: f"{settings[:16]} {_stamp(item, job)}" for item in items}
        reused = state.finished({i.key: marks[i.key] for i in items if _has_its_page(i, job)})
        # A row from a larger batch has no spectrum, and a small batch needs one.
        reused = {s: row for s, row in reused.items() if row.spectrum or not job.keep_spectra}
        rows |= reused
        waiting = [item for item in items if item.key not in rows]
        size = 1 if job.pages else min(max(len(waiting) // (8 * jobs), 1), LARGEST_CHUNK)
        chunks = [waiting[at : at + size] for at in range(0, len(waiting), size)]
        if chunks:
            results = (
                on_cluster(job, chunks, scheduler) if scheduler else on_cores(job, chunks, jobs)
            )
            with progress("Analysing", len(waiting), " texts") as advance:
                for finished in results:
                    state.save(finished, marks)
                    rows.update((row.source, row) for row in finished)
                    advance(len(finished))

    ordered = [rows[item.key] for item in items]
    tokens, equal = _at_equal_length(ordered, job)
    records = [
        _record(item, row, job) | equal.get(row.source, {}) | {"version": row.version}
        for item, row in zip(items, ordered, strict=True)
    ]
    used = plain(_deciding(job) | {"seed": job.settings.seed})
    return BatchRecord(records, len(reused), tokens, used, tuple(warnings))


def _deciding(job: Job) -> dict[str, Any]:
    """The settings that can change a row."""
    settings = job.settings
    reading = job.options.choices()
    basic = {"prior": settings.prior, "min_count": settings.min_count, "reading": reading}
    return basic | (vars(settings) | {"pages": " ".join(job.pages.figures)} if job.pages else {})


def _stamp(item: Item, job: Job) -> str:
    """Changes whenever the item's file does. The change time catches a copy that keeps its date."""
    if isinstance(item.source, Edition):
        path = job.options.access.corpora / item.source.file
    elif isinstance(item.source, Book):
        path = cache_path(item.source.number, job.options.access)
    else:
        path = Path(item.key)
    place = item.folder if job.pages else ""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return f"absent {place}"
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns} {place}"


def _has_its_page(item: Item, job: Job) -> bool:
    return job.pages is None or (job.pages.folder / item.folder / "index.html").is_file()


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
    refusal = None
    with progress("Downloading", len(books), " books") as advance:
        for item, number in books:
            try:
                fetch_book(number, replace(access, offline=bool(refusal)))
            except WriteError:
                raise
            except WordfreqError as error:
                failures[item.key] = failed(
                    item, f"Not tried, because {refusal}" if refusal else error.message
                )
                refusal = refusal or (error.message if isinstance(error, HostError) else None)
            advance(1)
    return failures, warnings


def _at_equal_length(
    rows: Sequence[Row], job: Job
) -> tuple[int | None, dict[str, dict[str, float]]]:
    """In a small batch: each at the length of the shortest."""
    kept = [row for row in rows if row.spectrum]
    if len(kept) < 2 or not job.keep_spectra:
        return None, {}
    spectra = {row.source: Spectrum(*row.spectrum) for row in kept}
    tokens = min(spectrum.tokens for spectrum in spectra.values())
    try:
        common = {
            s: equal_length(s, spectrum, tokens, job.settings) for s, spectrum in spectra.items()
        }
    except WordfreqError:  # too large to subsample, or nothing left at that length
        return None, {}
    columns = "equal_mean", "equal_lower", "equal_upper"
    return tokens, {
        source: dict(zip(columns, (at.mean, *at.interval), strict=True))
        for source, at in common.items()
    }


def _record(item: Item, row: Row, job: Job) -> dict[str, Any]:
    sizes_and_estimates = "tokens", "types", "mean", "lower", "upper", "mle", "se"
    numbers = {name: getattr(row, name) for name in sizes_and_estimates}
    return {"name": item.name, "status": row.status, **numbers} | {
        "title": row.title,
        "source": printable(item.key),
        "page": f"{item.folder}/index.html" if job.pages and row.status == "ok" else None,
        "read_as": row.read_as,
        "warnings": list(row.warnings),
        "reason": row.reason,
    }
