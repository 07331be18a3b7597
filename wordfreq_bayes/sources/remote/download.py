"""Downloads that are polite, bounded and checked before anything is kept."""

import math
import os
import time
from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from ... import __version__, limits
from ...errors import UsageError, WordfreqError
from ...system.progress import progress

if TYPE_CHECKING:
    import requests

# Short to connect, so that a machine without a network finds that out within seconds.
CONNECT_SECONDS, READ_SECONDS = 3.05, 20
ATTEMPTS = 4
LONGEST_WAIT = 120
# The wait between requests that Project Gutenberg's robot policy names.
MIRROR_WAIT = 2.0


class DownloadError(WordfreqError):
    """A download failed. Nothing was kept."""


class NotFoundError(DownloadError):
    """The host has no such file."""


class HostError(DownloadError):
    """The host is dead or has turned us away: asking it for other files is no use."""


class _PassingError(DownloadError):
    def __init__(self, message: str, wait: float | None = None) -> None:
        super().__init__(message)
        self.wait = wait


def mirror_wait() -> float:
    given = os.environ.get("WORDFREQ_MIRROR_WAIT") or str(MIRROR_WAIT)
    try:
        if 0 <= (seconds := float(given)) < math.inf:
            return seconds
    except ValueError:
        pass
    raise UsageError(f"WORDFREQ_MIRROR_WAIT must be a number of seconds, not {given!r}.")


def download(url: str, before_request: Callable[[], None]) -> bytes:
    """The whole body of ``url``. Server errors and broken transfers are tried again."""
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
                kind = DownloadError if error.wait is None else HostError
                raise kind(f"{error} ({ATTEMPTS} tries)") from error
            time.sleep(wait)
            attempt += 1


def _get(url: str) -> bytes:
    import requests

    host = urlsplit(url).netloc.rpartition("@")[2]
    try:
        response = requests.get(
            url,
            headers={"User-Agent": f"wordfreq-bayes/{__version__}"},
            timeout=(CONNECT_SECONDS, READ_SECONDS),
            stream=True,
        )
    except requests.TooManyRedirects as error:
        raise DownloadError(f"{host} redirects without end") from error
    except (requests.RequestException, ValueError) as error:
        if "Connection aborted" in str(error):
            raise _PassingError(f"{host} dropped the connection") from error
        raise HostError(f"{host} cannot be reached") from error
    with response:
        _check_status(response, host)
        try:
            return _body(response, url)
        except requests.RequestException as error:
            raise _PassingError(f"the transfer from {host} was cut short") from error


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
        raise _PassingError(answered, wait)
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
        for chunk in response.iter_content(65_536):
            body += chunk
            advance(len(chunk))
            if len(body) > limits.DOWNLOAD_BYTES:
                raise too_large
    return bytes(body)
