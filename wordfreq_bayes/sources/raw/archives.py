"""Compressed files and archives, opened within a limit on what they unpack to."""

import bz2
import gzip
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath
from typing import IO, Any

from ... import limits
from ...errors import WordfreqError, first_line
from .blob import Blob, chunks_of, spool

_COMPRESSORS: dict[bytes, Callable[..., Any]] = {
    rb"\x1f\x8b\x08": gzip.open,
    rb"BZh[1-9](?:1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_TAR_MARK = 257  # its offset
# RuntimeError is a zip's password; NotImplementedError, which it includes, an unknown method.
_DAMAGE = (
    OSError,
    EOFError,
    ValueError,
    RuntimeError,
    OverflowError,
    zlib.error,
    lzma.LZMAError,
    zipfile.BadZipFile,
    tarfile.TarError,
)
# A zip file is one document, and no archive, if it has one of these and one of the main parts.
_PACKAGE_MARKS = {"mimetype", "[Content_Types].xml", "META-INF/container.xml", "_rels/.rels"}
_MAIN_PARTS = {
    "word/document.xml",
    "xl/workbook.xml",
    "META-INF/container.xml",
    "content.xml",
    "[Content_Types].xml",
}
_ABOUT_A_CORPUS = re.compile(
    r"(?i)(?:read[-_ ]?me(?:[-_.].*)?|(?:licen[sc]e|copying|changelog|contributing)(?:\.\w+)?"
    r"|citation\.cff|(?:.*metadata.*|meta|manifest)\.(?:csv|tsv|xlsx|json))"
)


def is_clutter(parts: Iterable[str]) -> bool:
    """Whether a path is hidden, or is something that a desktop left behind."""
    for part in parts:
        is_hidden = part.startswith((".", "~$")) and part != ".."
        if is_hidden or part.lower() in ("__macosx", "thumbs.db", "desktop.ini"):
            return True
    return False


def is_about_a_corpus(path: str) -> bool:
    """Whether a file's name shows it to be a README, a licence or a table of metadata."""
    file_name = re.split(r"[/\\]", path)[-1]
    return bool(_ABOUT_A_CORPUS.fullmatch(file_name))


def document_parts(blob: Blob) -> set[str]:
    """The names inside a zipped document, such as DOCX; none for an archive or another file."""
    if not _is_zip(blob):
        return set()
    with blob.open() as file, _readable(blob), zipfile.ZipFile(file) as archive:
        _Allowance(blob).require(sum(member.file_size for member in archive.infolist()))
        names = set(archive.namelist())
    is_document = names & _PACKAGE_MARKS and names & _MAIN_PARTS
    return names if is_document else set()


def unpacked_name(name: str) -> str:
    return re.sub(r"(?i)\.(gz|bz2|xz)$", "", name)


def unpack(blob: Blob) -> Iterator[Blob]:
    """The files in ``blob``, or itself. Each is valid until the next is asked for."""
    return _unpack(blob, _Allowance(blob), limits.ARCHIVE_DEPTH)


class _Allowance:
    """What one file may still unpack to, counted over all archives within it."""

    def __init__(self, blob: Blob) -> None:
        self.name = blob.name
        self.limit = max(limits.UNPACKED_BYTES, limits.UNPACKED_RATIO * blob.size)
        self.left = self.limit

    def require(self, size: int) -> None:
        if size > self.left:
            raise WordfreqError(
                f"{self.name} unpacks to more than {self.limit // limits.MB:,} MB, the limit for "
                "an archive of its size. If you trust it, unpack it yourself."
            )

    def metered(self, source: Blob, stream: IO[bytes]) -> Iterator[bytes]:
        with _readable(source), stream:
            for chunk in chunks_of(stream):
                self.require(len(chunk))
                self.left -= len(chunk)
                yield chunk


def _unpack(blob: Blob, allowance: _Allowance, depth: int) -> Iterator[Blob]:
    members = _members(blob, allowance)
    if members is None:
        yield blob
        return
    if depth == 0:
        raise WordfreqError(
            f"{blob.name} is packed more than {limits.ARCHIVE_DEPTH} times over. Unpack it first."
        )
    for name, stream in members:
        with spool(name, allowance.metered(blob, stream)) as inner:
            yield from _unpack(inner, allowance, depth - 1)


def _members(blob: Blob, allowance: _Allowance) -> Iterator[tuple[str, IO[bytes]]] | None:
    """The name and stream of each file inside, or None if this is no archive."""
    head = blob.read(0, 512)
    for magic, decompress in _COMPRESSORS.items():
        if re.match(magic, head):
            return _decompressed(blob, decompress)
    if _is_tar(head):
        return _tar_members(blob)
    if _is_zip(blob) and not document_parts(blob):
        return _zip_members(blob, allowance)
    return None


def _decompressed(blob: Blob, decompress: Callable[..., Any]) -> Iterator[tuple[str, IO[bytes]]]:
    with blob.open() as file:
        yield unpacked_name(blob.name), decompress(file)


def _zip_members(blob: Blob, allowance: _Allowance) -> Iterator[tuple[str, IO[bytes]]]:
    with blob.open() as file, _readable(blob), zipfile.ZipFile(file) as archive:
        allowance.require(sum(member.file_size for member in archive.infolist()))
        for member in sorted(archive.infolist(), key=lambda member: member.filename):
            path = PurePosixPath(member.filename)
            if not member.filename.endswith("/") and not is_clutter(path.parts):
                yield f"{blob.name}/{member.filename}", archive.open(member)


def _tar_members(blob: Blob) -> Iterator[tuple[str, IO[bytes]]]:
    with blob.open() as file, _readable(blob), tarfile.open(fileobj=file, mode="r:") as archive:
        for member in sorted(archive, key=lambda member: member.name):
            if not member.isfile() or is_clutter(PurePosixPath(member.name).parts):
                continue
            if stream := archive.extractfile(member):
                yield f"{blob.name}/{member.name}", stream


def _is_tar(head: bytes) -> bool:
    """Its mark follows the first member's name, which is padded with zeros as no text is."""
    return head.startswith((b"ustar\0", b"ustar "), _TAR_MARK) and b"\0" in head[:_TAR_MARK]


def _is_zip(blob: Blob) -> bool:
    return blob.read(0, 4) in (b"PK\x03\x04", b"PK\x05\x06")


@contextmanager
def _readable(blob: Blob) -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        if "password" in str(error):
            message = f"{blob.name} is locked with a password. Unpack it first."
        else:
            cause = first_line(error)
            message = f"{blob.name} is a damaged archive ({cause}). Fetch or pack it again."
        raise WordfreqError(message) from error
