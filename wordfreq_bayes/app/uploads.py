"""Files from the browser. Each is kept under a name of our own, and its own name is only shown."""

import io
import secrets
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

from flask import Request
from werkzeug.datastructures import FileStorage

from .. import limits
from ..errors import UsageError, quoted
from ..sources.raw.archives import is_clutter
from ..sources.raw.blob import Copy
from ..sources.resolve import Upload, printable
from ..system.files import no_room

LIMIT = f"{limits.UPLOAD_BYTES // limits.MB} MB and {limits.UPLOAD_FILES:,} files"
TOO_MUCH = (
    f"The page takes up to {LIMIT} at a time. Bring fewer, pack them as a zip, or name them when "
    "you start: wordfreq app FOLDER."
)


class UploadRequest(Request):
    max_form_memory_size = limits.UPLOAD_BYTES
    max_form_parts = limits.UPLOAD_FILES + 100  # and the other fields

    def _get_file_stream(self, *_: object, **__: object) -> io.BytesIO:
        """Flask would keep an open file for each, and a process may have only some hundreds."""
        return io.BytesIO()


def uploads_of(files: Iterable[FileStorage], folder: Path) -> list[Upload]:
    """One for each file or folder that was brought, less what a desktop hides."""
    copies = defaultdict(list)
    for file in files:
        parts = [part for part in printable(file.filename or "").split("/") if part.strip(".")]
        if parts and not is_clutter(parts):
            copies[parts[0]].append(copy_of("/".join(parts), file.read(), folder))
    require_distinct([copy.name for own in copies.values() for copy in own])
    return [Upload(name, tuple(own)) for name, own in copies.items()]


def copy_of(name: str, content: bytes, folder: Path) -> Copy:
    path = folder / secrets.token_hex(8)
    try:
        path.write_bytes(content)
    except OSError as error:
        raise no_room(name, error) from error
    return Copy(name, path)


def require_distinct(names: Sequence[str]) -> None:
    for name, times in Counter(names).most_common(1):
        if times > 1:
            raise UsageError(f"{quoted(name)} would be here twice. If they differ, rename one.")
