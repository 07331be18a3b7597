"""Bytes that can be read again and in any order, whether they lie in memory or on disk."""

import codecs
import hashlib
import io
import os
import stat
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import chain
from pathlib import Path
from typing import IO, Any

from ... import limits
from ...errors import WordfreqError
from ...system.files import no_room
from ...system.progress import stop_ticking

CHUNK = limits.MB
IN_MEMORY = 16 * limits.MB
HEAD = 65_536


@dataclass(frozen=True)
class Blob:
    name: str  # as messages show it
    content: bytes | Path = field(repr=False)
    size: int

    @classmethod
    def of(cls, name: str, content: bytes) -> "Blob":
        return cls(name, content, len(content))

    @cached_property
    def suffix(self) -> str:
        return os.path.splitext(self.name)[1].lower()  # noqa: PTH122 - far faster than Path

    def open(self) -> IO[bytes]:
        if isinstance(self.content, bytes):
            return io.BytesIO(self.content)
        return self.content.open("rb")

    def read(self, start: int, stop: int) -> bytes:
        if isinstance(self.content, bytes):
            return self.content[start:stop]
        with self.open() as file:
            file.seek(start)
            return file.read(max(stop - start, 0))

    def head(self) -> bytes:
        return self.read(0, HEAD)

    def opening(self, size: int = HEAD) -> str:
        """The first whole lines of a text in UTF-8, or what there is of a long first one."""
        head = self.read(0, size)
        if self.size > size:
            head = head.rpartition(b"\n")[0] or head
        return head.removeprefix(codecs.BOM_UTF8).decode(errors="ignore")

    def require_parsable(self) -> None:
        if self.size > limits.PARSED_BYTES:
            raise WordfreqError(
                f"{self.name} is over {limits.PARSED_BYTES // limits.MB} MB, the limit for a table "
                "or document. Bring a table as a spectrum, and a document as plain text."
            )

    def read_whole(self) -> bytes:
        self.require_parsable()
        return self.read(0, self.size)

    def read_text(self) -> str:
        """The whole of a text in UTF-8, without its byte-order mark."""
        return self.read_whole().decode("utf-8-sig")

    def chunks(self, start: int = 0, stop: int | None = None) -> Iterator[bytes]:
        if stop is None:
            stop = self.size
        for offset in range(start, stop, CHUNK):
            yield self.read(offset, min(offset + CHUNK, stop))

    def count_line_ends(self, start: int, stop: int) -> int:
        return sum(chunk.count(b"\n") for chunk in self.chunks(start, stop))

    def sha256(self) -> str:
        with self.open() as file:
            return hashlib.file_digest(file, "sha256").hexdigest()  # type: ignore[call-overload]


def chunks_of(stream: IO[bytes]) -> Iterator[bytes]:
    return iter(partial(stream.read, CHUNK), b"")


def _arriving(pipe: Any) -> Iterator[bytes]:
    """A pipe's bytes as they come. A loop in C could go on waiting without heeding Ctrl-C."""
    while chunk := pipe.read1(CHUNK):
        yield chunk


def _standard_input() -> Iterator[bytes]:
    if sys.stdin is None:
        raise WordfreqError("Standard input is closed. Name a file in place of -.")
    if sys.stdin.isatty():
        stop_ticking()  # it would write over what is being typed
    return _arriving(sys.stdin.buffer)


@contextmanager
def spool(name: str, chunks: Iterable[bytes]) -> Iterator[Blob]:
    """Keep a stream for the length of the block: in memory if short, else in a temporary file."""
    rest = iter(chunks)
    held = []
    size = 0
    for chunk in rest:
        held.append(chunk)
        size += len(chunk)
        if size > IN_MEMORY:
            break
    if size <= IN_MEMORY:
        yield Blob.of(name, b"".join(held))
        return
    with tempfile.TemporaryDirectory(prefix="wordfreq-") as folder:
        path = Path(folder, "spool")
        try:
            with path.open("wb") as file:
                file.writelines(chain(held, rest))
        except OSError as error:
            raise no_room(name, error) from error
        held.clear()
        yield Blob(name, path, path.stat().st_size)


@dataclass(frozen=True)
class Copy:
    """A file that was handed over. Its ``name`` is only shown, and never used as a path."""

    name: str
    path: Path

    def __str__(self) -> str:
        return self.name


File = Path | Copy


@contextmanager
def open_file(file: File) -> Iterator[Blob]:
    """A file, a pipe, or standard input for ``-``."""
    path = file.path if isinstance(file, Copy) else file
    try:
        if str(path) == "-":
            with spool("standard input", _standard_input()) as blob:
                yield blob
            return
        status = path.stat()
        if stat.S_ISFIFO(status.st_mode):
            with path.open("rb") as pipe, spool(str(path), _arriving(pipe)) as blob:
                yield blob
        elif not stat.S_ISREG(status.st_mode):
            raise WordfreqError(f"{path} is not an ordinary file. Name a text or a table.")
        elif status.st_size > IN_MEMORY:
            yield Blob(str(file), path, status.st_size)
        else:
            with path.open("rb", buffering=0) as raw:  # a buffer slows thousands of small files
                content = raw.readall()
            yield Blob.of(str(file), content)
    except OSError as error:
        raise WordfreqError(
            f"Cannot read {file}: {error.strerror or error}. Check its name and permissions."
        ) from error
