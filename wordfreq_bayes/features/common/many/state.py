"""The finished rows of a batch, in SQLite, so that a kill or a full disk loses none."""

import json
import os
import sqlite3
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from ....errors import WordfreqError, WriteError
from ....system.files import cannot_write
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
            self._upgrade()

    def _upgrade(self) -> None:
        """Make the tables, and carry over any rows of format 1."""
        database = self._database
        with database:
            database.execute("BEGIN")
            for table in TABLES:
                columns = "source BLOB PRIMARY KEY, fingerprint TEXT, row TEXT"
                database.execute(f"CREATE TABLE IF NOT EXISTS {table} ({columns})")
            old = database.execute("SELECT source, fingerprint, CAST(row AS BLOB) FROM rows")
            for source, fingerprint, row in old.fetchall():
                with suppress(ValueError, KeyError, TypeError, AttributeError):  # damaged
                    seal, text = _from_format_1(fingerprint, row)
                    database.execute("REPLACE INTO rows VALUES (?, ?, ?)", (source, seal, text))
            database.execute(f"PRAGMA user_version = {FORMAT}")

    def finished(self, table: str, fingerprints: Mapping[str, str]) -> dict[str, Row]:
        query = f"SELECT source, CAST(fingerprint AS BLOB), CAST(row AS BLOB) FROM {table}"
        wanted = {os.fsencode(source): mark for source, mark in fingerprints.items()}
        rows = (
            Row(**json.loads(row))
            for source, seal, row in self._database.execute(query)
            if row and source in wanted and seal == _sealed(wanted[source], row)
        )
        return {row.source: row for row in rows if row.method == METHOD}

    def save(self, table: str, rows: Iterable[Row], fingerprints: Mapping[str, str]) -> None:
        """Failures are not kept, so the next run tries them again."""
        texts = {row.source: json.dumps(vars(row)) for row in rows if row.found}
        records = [
            (os.fsencode(source), _sealed(fingerprints[source], text.encode()), text)
            for source, text in texts.items()
        ]
        with self._database:
            self._database.executemany(f"INSERT OR REPLACE INTO {table} VALUES (?, ?, ?)", records)


def _sealed(fingerprint: str, row: bytes) -> bytes:
    """With a checksum, so that a damaged row is computed again."""
    return os.fsencode(f"{fingerprint} {zlib.crc32(row):08x}")


def _from_format_1(fingerprint: str, stored: bytes) -> tuple[bytes, str]:
    found = json.loads(stored)
    text = json.dumps(vars(Row(found.pop("source"), found, version="0.1.0", method=1)))
    return _sealed(fingerprint, text.encode()), text


@contextmanager
def open_state(folder: Path | None) -> Iterator[State]:
    """The state of the batch in ``folder``, for this process alone; with no folder, in memory."""
    if folder is None:
        with closing(sqlite3.connect(":memory:")) as database:
            yield State(database, "memory")
        return
    path = folder / FILE
    lock = FileLock(folder / ".batch-lock", timeout=2)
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
