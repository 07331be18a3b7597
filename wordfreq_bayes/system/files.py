"""Writing files whole: what a reader finds is the old file or the new one, never a part."""

import hashlib
import json
import os
import re
import secrets
import signal
import tempfile
import threading
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import WriteError

# Lists the files that we wrote in a folder, so that the user's own are never replaced.
MANIFEST = ".wordfreq-files.json"
_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)


def safe_name(name: str) -> str:
    """``name`` as one harmless path component, in its own script."""
    kept = "".join(c if unicodedata.category(c)[0] in "LMN" or c == "_" else "-" for c in name)
    short = re.sub("-+", "-", kept).encode()[:120].decode(errors="ignore").strip("-") or "text"
    return f"{short}-text" if _RESERVED_ON_WINDOWS.fullmatch(short) else short


def cannot_write(place: Path, error: OSError, flag: str = "--out") -> WriteError:
    return WriteError(
        f"Cannot write to {place}: {error.strerror or error}. "
        f"Make room or allow writing there, or choose another folder with {flag}."
    )


def check_writable(folder: Path) -> None:
    """Fail now, not after the work, if files cannot be made in ``folder``. Creates nothing."""
    try:
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        tempfile.TemporaryFile(dir=nearest).close()
    except OSError as error:
        raise cannot_write(folder, error) from error


def replace_files(files: Mapping[Path, bytes]) -> None:
    """Write all files under temporary names, then rename them in order. Raises OSError."""
    staged: dict[Path, Path] = {}
    try:
        for path, content in files.items():
            staged[path] = path.with_name(f".{secrets.token_hex(6)}.part")
            with staged[path].open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
        with _interrupts_held():
            for path, temporary in staged.items():
                temporary.replace(path)
    finally:
        for temporary in staged.values():
            temporary.unlink(missing_ok=True)


def write_folder(folder: Path, files: Mapping[str, bytes | str]) -> None:
    """Put a report's files in ``folder``, in place of those of the report that was there."""
    contents = {
        name: content.encode(errors="replace") if isinstance(content, str) else content
        for name, content in files.items()
    }
    created: list[Path] = []
    try:
        check_ours(folder, contents)
        earlier = our_files(folder)
        created = [path for path in (folder, *folder.parents) if not path.exists()]
        folder.mkdir(parents=True, exist_ok=True)
        hashes = {name: sha256(content) for name, content in contents.items()}
        manifest = json.dumps({"format": 1, "files": hashes}, indent=1).encode() + b"\n"
        # The manifest goes first, so that a run killed midway leaves no file of ours unlisted.
        replace_files({folder / MANIFEST: manifest} | {folder / n: c for n, c in contents.items()})
        created = []
        for name in earlier.keys() - contents.keys():
            outdated = folder / Path(name).name
            if outdated.is_file() and sha256(outdated.read_bytes()) == earlier[name]:
                outdated.unlink()
    except OSError as error:
        raise cannot_write(folder, error) from error
    finally:
        for path in created:
            with suppress(OSError):
                path.rmdir()


def our_files(folder: Path) -> dict[str, str]:
    """The SHA-256 of each file that we wrote in ``folder``, by name."""
    try:
        return dict(json.loads((folder / MANIFEST).read_bytes())["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def check_ours(folder: Path, names: Iterable[str]) -> None:
    """Refuse names that are taken by the user's files."""
    ours = our_files(folder)
    for name in names:
        path = folder / name
        if path.is_dir() or (name not in ours and path.exists()):
            raise WriteError(
                f"{path} was not written by wordfreq, and the report needs that name. "
                "Move it, or choose another folder with --out."
            )


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Put off Ctrl-C until the block ends."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    held: list[int] = []
    usual = signal.signal(signal.SIGINT, lambda number, _: held.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
    if held:
        signal.raise_signal(signal.SIGINT)
