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

from ..errors import WordfreqError, WriteError

# Lists the files that we wrote in a folder, so that the user's own are never replaced.
MANIFEST = ".wordfreq-files.json"
LONGEST_NAME_BYTES = 120
STOPPING = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
]
_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)


def safe_name(name: str) -> str:
    """``name`` as one harmless path component, in its own script."""
    hyphenated = "".join(character if _is_wordlike(character) else "-" for character in name)
    cut = re.sub("-+", "-", hyphenated).encode()[:LONGEST_NAME_BYTES].decode(errors="ignore")
    safe = cut.strip("-") or "text"
    if _RESERVED_ON_WINDOWS.fullmatch(safe):
        return f"{safe}-text"
    return safe


def _is_wordlike(character: str) -> bool:
    return character == "_" or unicodedata.category(character)[0] in "LMN"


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


def replace_files(files: Iterable[tuple[Path, bytes]]) -> None:
    """Write all files under temporary names, then rename them in order. Raises OSError."""
    staged: dict[Path, Path] = {}
    try:
        for path, content in files:
            temporary = path.with_name(f".{secrets.token_hex(6)}.part")
            staged[temporary] = path
            with temporary.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
        with interrupts_held():
            for temporary, path in staged.items():
                temporary.replace(path)
    finally:
        for temporary in staged:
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
        earlier = _unchanged(folder, our_files(folder))
        created = [path for path in (folder, *folder.parents) if not path.exists()]
        folder.mkdir(parents=True, exist_ok=True)
        hashes = {name: sha256(content) for name, content in contents.items()}
        # A run that is killed midway leaves a manifest that owns both the old and the new files.
        replace_files(
            [
                _manifest(folder, files=hashes, before=earlier),
                *((folder / name, content) for name, content in contents.items()),
                _manifest(folder, files=hashes),
            ]
        )
        created = []
        for name in earlier.keys() - contents.keys():
            (folder / name).unlink()
    except OSError as error:
        raise cannot_write(folder, error) from error
    finally:
        for path in created:
            with suppress(OSError):
                path.rmdir()


def _manifest(folder: Path, **hashes: Mapping[str, str]) -> tuple[Path, bytes]:
    return folder / MANIFEST, json.dumps({"format": 1, **hashes}, indent=1).encode() + b"\n"


def our_files(folder: Path) -> dict[str, list[str]]:
    """Each file that we wrote in ``folder``, with the SHA-256s that it may have."""
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        written = [*dict(manifest["files"]).items(), *dict(manifest.get("before", {})).items()]
    except OSError:
        return {}
    except (ValueError, KeyError, TypeError) as error:
        raise WriteError(
            f"{folder / MANIFEST} is damaged, so wordfreq cannot tell its own files there from "
            "yours. Remove it together with the old report, or use another folder."
        ) from error
    ours: dict[str, list[str]] = {}
    for name, digest in written:
        if Path(name).name == name:
            ours.setdefault(name, []).append(digest)
    return ours


def _unchanged(folder: Path, ours: Mapping[str, list[str]]) -> dict[str, str]:
    """The SHA-256 of each of our files that is still as we wrote it."""
    present = [name for name in ours if (folder / name).is_file()]
    digests = {name: _sha256_of_file(folder / name) for name in present}
    return {name: digest for name, digest in digests.items() if digest in ours[name]}


def _sha256_of_file(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def check_ours(folder: Path, names: Iterable[str]) -> None:
    """Refuse names that are taken by the user's files, or by ours that the user has edited."""
    ours = our_files(folder)
    for name in names:
        if not (folder / name).exists():
            continue
        if name not in ours or not _unchanged(folder, {name: ours[name]}):
            state = "has changed since it was" if name in ours else "was not"
            raise WriteError(
                f"{folder / name} {state} written by wordfreq, and the report needs that name. "
                "Move it, or choose another folder with --out."
            )


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@contextmanager
def interrupts_held() -> Iterator[None]:
    """Put off Ctrl-C and its like until the block ends."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    held: list[int] = []
    usual = {}
    for number in STOPPING:
        if signal.getsignal(number) is not None:
            usual[number] = signal.signal(number, lambda arrived, _: held.append(arrived))
    try:
        yield
    finally:
        for number, handler in usual.items():
            signal.signal(number, handler)
    if held:
        signal.raise_signal(held[0])


def no_room(what: str, error: OSError) -> WordfreqError:
    return WordfreqError(
        f"Cannot hold {what} in {tempfile.gettempdir()}: {error.strerror}. "
        "Set TMPDIR to a folder with more room."
    )
