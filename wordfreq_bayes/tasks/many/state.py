"""The finished rows of a batch, in SQLite, so that a kill or a full disk loses none."""

import json
import os
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from ...errors import WordfreqError, WriteError
from ...system.files import cannot_write
from .job import METHOD, Row

FORMAT = 2
TABLES = ("rows", "measures")  # of whole sources, and of sources at one length
FILE = ".batch-state.sqlite"


class State:
    """A row is reused only while its method, and the fingerprint of its file and settings, hold."""

    def __init__(self, database: sqlite3.Connection, name: Path | str) -> None:
        self._database = database
        (stored_format,) = database.execute("PRAGMA user_version").fetchone()
        if stored_format > FORMAT:
            raise WordfreqError(
                f"{name} was written by a newer wordfreq. Upgrade, or choose another --out."
            )
        if stored_format < FORMAT:
            with database:
                database.execute("BEGIN")
                for table in TABLES:
                    columns = "source BLOB PRIMARY KEY, fingerprint TEXT, row TEXT"
                    database.execute(f"CREATE TABLE IF NOT EXISTS {table} ({columns})")
                database.create_function("migrated", 1, _from_format_1)
                database.execute("UPDATE rows SET row = migrated(row)")
                database.execute(f"PRAGMA user_version = {FORMAT}")

    def finished(self, table: str, fingerprints: Mapping[str, str]) -> dict[str, Row]:
        stored = self._database.execute(f"SELECT source, fingerprint, row FROM {table}")
        current = (
            row for source, mark, row in stored if fingerprints.get(os.fsdecode(source)) == mark
        )
        rows = (Row(**json.loads(text)) for text in current)
        return {row.source: row for row in rows if row.method == METHOD}

    def save(self, table: str, rows: Iterable[Row], fingerprints: Mapping[str, str]) -> None:
        """Failures are not kept, so the next run tries them again."""
        records = [
            (os.fsencode(row.source), fingerprints[row.source], json.dumps(vars(row)))
            for row in rows
            if row.found
        ]
        with self._database:
            self._database.executemany(f"INSERT OR REPLACE INTO {table} VALUES (?, ?, ?)", records)


def _from_format_1(text: str) -> str:
    found = json.loads(text)
    return json.dumps(vars(Row(found.pop("source"), found, version="0.1.0", method=1)))


@contextmanager
def open_state(folder: Path | None) -> Iterator[State]:
    """The state of the batch in ``folder``, for this process alone; with no folder, in memory."""
    if folder is None:
        with closing(sqlite3.connect(":memory:")) as database:
            yield State(database, "memory")
        return
    path, lock = folder / FILE, FileLock(folder / ".batch-lock", timeout=2)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout as error:
        raise WordfreqError(
            f"Another batch is running in {folder}. Wait, or choose another --out."
        ) from error
    except OSError as error:
        raise cannot_write(folder, error) from error
    try:
        with closing(sqlite3.connect(path)) as database:
            yield State(database, path)
    except sqlite3.OperationalError as error:
        raise WriteError(
            f"Cannot write to {path}: {error}. The results so far are safe; "
            "make room and run the same command again."
        ) from error
    except sqlite3.DatabaseError as error:
        raise WordfreqError(f"{path} is damaged ({error}). Delete it to start afresh.") from error
    finally:
        lock.release()
