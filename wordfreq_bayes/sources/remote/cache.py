"""The one routine that downloads a file and keeps it: checked first, and written whole."""

import json
import math
import os
import re
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from ...errors import WordfreqError
from ...system.files import cannot_write, replace_files, sha256
from .download import DownloadError, NotFoundError, download, mirror_wait

RECEIPT_FORMAT = 1


class OfflineError(DownloadError):
    """There is no sound copy, and none may be fetched."""


@dataclass(frozen=True)
class Wanted:
    path: Path  # where it is kept
    urls: Sequence[str]  # the first that exists is used
    fault: Callable[[bytes], str | None]  # why some content is not this file, if it is not
    paced: bool = True  # whether the host asks for a wait between requests
    receipt: bool = False  # whether its address and SHA-256 are kept beside it
    fresh_seconds: float = math.inf


@dataclass(frozen=True)
class Copy:
    content: bytes
    url: str | None = None  # None where no receipt tells it
    replaced_damaged: bool = False
    failure: str | None = None  # why an old copy could not be renewed


def fetch(wanted: Wanted, offline: bool) -> Copy:
    """The kept copy if it is sound and fresh, and otherwise a new one."""
    kept = _kept(wanted)
    if kept and (offline or _is_fresh(wanted)):
        return kept
    if offline:
        raise OfflineError("this run is offline")
    try:
        with _downloading_into(wanted.path.parent) as keep_pace:
            kept = _kept(wanted)
            if kept and _is_fresh(wanted):
                return kept  # another command fetched it while we waited
            url, content = _first_available(wanted, keep_pace if wanted.paced else _no_wait)
            is_damaged = not kept and wanted.path.exists()
            return _keep(wanted, url, content, is_damaged)
    except WordfreqError as error:
        if kept:
            return replace(kept, failure=error.message)
        raise


def _kept(wanted: Wanted) -> Copy | None:
    """The copy in the cache, if there is a sound one."""
    receipt_path = wanted.path.with_suffix(".json")
    with suppress(OSError, ValueError, KeyError, TypeError):
        content = wanted.path.read_bytes()
        if wanted.receipt and receipt_path.exists():
            receipt = json.loads(receipt_path.read_bytes())
            if receipt["sha256"] == sha256(content):
                return Copy(content, receipt["url"])
        elif not wanted.fault(content):
            return Copy(content)
    return None


def _no_wait() -> None:
    """The pace of a host that asks for none."""


def _is_fresh(wanted: Wanted) -> bool:
    return time.time() - wanted.path.stat().st_mtime < wanted.fresh_seconds


def _first_available(wanted: Wanted, keep_pace: Callable[[], None]) -> tuple[str, bytes]:
    for url in wanted.urls[:-1]:
        with suppress(NotFoundError):
            return url, download(url, keep_pace)
    return wanted.urls[-1], download(wanted.urls[-1], keep_pace)


def _keep(wanted: Wanted, url: str, content: bytes, is_damaged: bool) -> Copy:
    """``is_damaged`` says that an unsound file lies where this one belongs."""
    if fault := wanted.fault(content):
        raise DownloadError(fault)
    path = wanted.path
    url_without_password = re.sub(r"//[^/]*@", "//", url)
    files = []
    if is_damaged and (old := path.read_bytes()):
        # It may be the user's own file, so it is set aside and not lost.
        files.append((path.with_name(f"{path.name}.{sha256(old)[:8]}.old"), old))
    if wanted.receipt:
        receipt = {"format": RECEIPT_FORMAT, "url": url_without_password, "sha256": sha256(content)}
        files.append((path.with_suffix(".json"), json.dumps(receipt).encode()))
    files.append((path, content))
    replace_files(files)
    return Copy(content, url_without_password, replaced_damaged=is_damaged)


@contextmanager
def _downloading_into(folder: Path) -> Iterator[Callable[[], None]]:
    """Be the only process that downloads into ``folder``. Yields a function that keeps the pace.

    The time of the last request is kept in the folder, so commands that share it share the pace.
    """
    from filelock import FileLock

    stamp = folder / ".last-request"

    def keep_pace() -> None:
        wait = mirror_wait()
        if stamp.exists():
            # A stamp from the future, as another machine's clock may leave, counts as new.
            elapsed = max(time.time() - stamp.stat().st_mtime, 0)
            time.sleep(max(wait - elapsed, 0))
        stamp.touch()
        now = time.time()
        os.utime(stamp, (now, now))  # the file system's own clock is coarser

    try:
        folder.mkdir(parents=True, exist_ok=True)
        with FileLock(folder / ".lock"):
            yield keep_pace
    except OSError as error:
        raise cannot_write(folder, error, "--corpora") from error
