"""Downloads that are polite, bounded and checked before anything is kept."""

import math
import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, TypeVar
from urllib.parse import urlsplit

from ... import __version__, limits
from ...errors import UsageError, WordfreqError
from ...system.progress import progress

if TYPE_CHECKING:
    import requests

# Short to connect, so that a machine without a network finds that out within seconds.
CONNECT_SECONDS = 3.05
# For the headers, and then for each chunk, however many bytes trickle in meanwhile.
READ_SECONDS, CHUNK = 30, 65_536
ATTEMPTS = 4
LONGEST_WAIT = 120
# The wait between requests that Project Gutenberg's robot policy names.
MIRROR_WAIT = 2.0

Result = TypeVar("Result")
_hosts_heard: set[str] = set()


class DownloadError(WordfreqError):
    """A download failed. Nothing was kept."""


class NotFoundError(DownloadError):
    """The host has no such file."""


class HostError(DownloadError):
    """The host has turned us away: asking it for other files is no use."""


class SilenceError(DownloadError):
    """The host cannot be reached, or is too slow. That may pass."""


class _PassingError(DownloadError):
    """Worth another try. After the last, it becomes an error of its ``kind``."""

    def __init__(
        self, message: str, kind: type[DownloadError] = DownloadError, wait: float | None = None
    ) -> None:
        super().__init__(message)
        self.kind, self.wait = kind, wait


def mirror_wait() -> float:
    given = os.environ.get("WORDFREQ_MIRROR_WAIT") or str(MIRROR_WAIT)
    try:
        if 0 <= (seconds := float(given)) < math.inf:
            return seconds
    except ValueError:
        pass
    raise UsageError(f"WORDFREQ_MIRROR_WAIT must be a number of seconds, not {given!r}.")


def download(url: str, before_request: Callable[[], None]) -> bytes:
    """The whole body of ``url``. Server errors and broken or late replies are tried again."""
    import_module("requests")  # now, or its time would come off the wait before the next request
    attempt = 1
    while True:
        before_request()
        try:
            return _get(url)
        except _PassingError as error:
            wait = mirror_wait() / 4 * 2**attempt if error.wait is None else error.wait
            if wait > LONGEST_WAIT:
                raise HostError(f"{error} and asks for a wait of {wait:,.0f} s") from error
            if attempt == ATTEMPTS:
                raise error.kind(f"{error} ({ATTEMPTS} tries)") from error
            time.sleep(wait)
            attempt += 1


def _get(url: str) -> bytes:
    import requests

    host = urlsplit(url).netloc.rpartition("@")[2]
    agent = {"User-Agent": f"wordfreq-bayes/{__version__}"}
    waits = CONNECT_SECONDS, 2 * READ_SECONDS
    too_slow = _PassingError(f"{host} answers too slowly", SilenceError)
    try:
        response = _in_time(partial(requests.get, url, headers=agent, timeout=waits, stream=True))
    except TimeoutError as error:
        raise too_slow from error
    except requests.TooManyRedirects as error:
        raise DownloadError(f"{host} redirects without end") from error
    except (requests.RequestException, ValueError) as error:
        if "Connection aborted" in str(error) or host in _hosts_heard:
            raise _PassingError(f"{host} dropped the connection", SilenceError) from error
        raise SilenceError(f"{host} cannot be reached") from error
    _hosts_heard.add(host)
    with response:
        _check_status(response, host)
        try:
            return _body(response, url)
        except TimeoutError as error:
            raise too_slow from error
        except requests.RequestException as error:
            raise _PassingError(f"the transfer from {host} was cut short") from error
        finally:
            with suppress(OSError, ValueError, RuntimeError):
                response.raw.shutdown()  # or closing would wait for a read that was given up


def _in_time(call: Callable[[], Result]) -> Result:
    """Raises TimeoutError. The time-out of requests is for each byte, and bounds nothing."""
    outcome: Future[Result] = Future()

    def run() -> None:
        try:
            outcome.set_result(call())
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return outcome.result(READ_SECONDS)


def _check_status(response: "requests.Response", host: str) -> None:
    from urllib3.exceptions import InvalidHeader
    from urllib3.util import Retry

    status = response.status_code
    answered = f"{host} answered {status}"
    if status in (404, 410):
        raise NotFoundError(answered)
    if status in (401, 403):
        raise HostError(f"{answered}, refusing access")
    if status == 429 or status >= 500:
        try:
            wait = Retry().parse_retry_after(response.headers.get("Retry-After", ""))
        except InvalidHeader:
            wait = None
        raise _PassingError(answered, DownloadError if wait is None else HostError, wait)
    if status != 200:
        raise DownloadError(f"{answered} instead of the file")


def _body(response: "requests.Response", url: str) -> bytes:
    too_large = DownloadError(
        f"the file is over {limits.DOWNLOAD_BYTES // limits.MB} MB, the limit for a download"
    )
    announced = response.headers.get("Content-Length", "")
    total = int(announced) if announced.isdecimal() else None
    if total and total > limits.DOWNLOAD_BYTES:
        raise too_large
    body = bytearray()
    total = None if "Content-Encoding" in response.headers else total
    with progress(url.rpartition("/")[2], total, "B") as advance:
        chunks = response.iter_content(CHUNK)
        while chunk := _in_time(lambda: next(chunks, b"")):
            body += chunk
            advance(len(chunk))
            if len(body) > limits.DOWNLOAD_BYTES:
                raise too_large
    return bytes(body)
