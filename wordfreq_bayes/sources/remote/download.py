"""Downloads that are polite, bounded and checked before anything is kept."""

import math
import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from functools import partial
from typing import TYPE_CHECKING, TypeVar
from urllib.parse import urlsplit

from ... import __version__, limits
from ...errors import UsageError, WordfreqError
from ...system.progress import progress

if TYPE_CHECKING:
    import requests
    from urllib3 import BaseHTTPResponse, Retry

# Short to connect, so that a machine without a network finds that out within seconds.
CONNECT_SECONDS = 3.05
# For a host that falls silent, and for each chunk of a body, however many bytes trickle in.
READ_SECONDS = 30
CHUNK = 65_536
ATTEMPTS = 4
LONGEST_WAIT = 120  # seconds that a Retry-After may ask for
# The wait between requests that Project Gutenberg's robot policy names.
MIRROR_WAIT = 2.0
_PASSING_STATUSES = frozenset([429, *range(500, 600)])

Result = TypeVar("Result")


class DownloadError(WordfreqError):
    """A download failed. Nothing was kept."""


class NotFoundError(DownloadError):
    """The host has no such file."""


class HostError(DownloadError):
    """The host has turned us away: asking it for other files is no use."""


class SilenceError(DownloadError):
    """The host cannot be reached, or is too slow. That may pass."""


def mirror_wait() -> float:
    given = os.environ.get("WORDFREQ_MIRROR_WAIT") or str(MIRROR_WAIT)
    with suppress(ValueError):
        seconds = float(given)
        if 0 <= seconds < math.inf:
            return seconds
    raise UsageError(f"WORDFREQ_MIRROR_WAIT must be a number of seconds, not {given!r}.")


def download(url: str, keep_pace: Callable[[], None]) -> bytes:
    """The whole body of ``url``. ``keep_pace`` is called before each try."""
    import requests
    from urllib3.exceptions import MaxRetryError

    host = urlsplit(url).netloc.rpartition("@")[2]
    retry = _polite_retry(host, keep_pace)
    keep_pace()
    while True:
        with _reply(url, host, retry) as response:
            _check_status(response, host)
            try:
                return _body(response, url)
            except (TimeoutError, requests.RequestException) as error:
                failure = _broken_body(host, error)
        # urllib3 retries only until the headers have come, so it is told of a broken body.
        try:
            retry = (response.raw.retries or retry).increment("GET", url)
        except MaxRetryError as error:
            raise failure from error
        retry.sleep()


def _polite_retry(host: str, keep_pace: Callable[[], None]) -> "Retry":
    from urllib3 import Retry
    from urllib3.exceptions import InvalidHeader

    class PoliteRetry(Retry):
        def parse_retry_after(self, retry_after: str) -> float:
            try:
                return super().parse_retry_after(retry_after)
            except InvalidHeader:
                return 0

        def sleep(self, response: "BaseHTTPResponse | None" = None) -> None:
            wait = self.get_retry_after(response) if response else None
            if response and wait and wait > LONGEST_WAIT:
                raise HostError(
                    f"{host} answered {response.status} and asks for a wait of {wait:,.0f} s"
                )
            super().sleep(response)
            keep_pace()

    return PoliteRetry(
        total=ATTEMPTS - 1,
        connect=0,  # a machine without a network finds that out at once
        other=0,  # a bad certificate will not mend
        status_forcelist=_PASSING_STATUSES,
        raise_on_status=False,
        backoff_factor=mirror_wait() / 2,
    )


@contextmanager
def _reply(url: str, host: str, retry: "Retry") -> Iterator["requests.Response"]:
    """The reply to the last try, with its body still to be read."""
    import requests

    with requests.Session() as session:
        session.headers["User-Agent"] = f"wordfreq-bayes/{__version__}"
        for scheme in ("http://", "https://"):
            session.mount(scheme, requests.adapters.HTTPAdapter(max_retries=retry))
        get = partial(session.get, url, timeout=(CONNECT_SECONDS, READ_SECONDS), stream=True)
        longest_try = READ_SECONDS + LONGEST_WAIT + mirror_wait()
        try:
            response = _within(ATTEMPTS * longest_try, get)
        except TimeoutError as error:
            raise SilenceError(f"{host} answers too slowly") from error
        except (requests.RequestException, ValueError) as error:
            raise _no_reply(host, error) from error
        with response:
            try:
                yield response
            finally:
                with suppress(OSError, ValueError, RuntimeError):
                    response.raw.shutdown()  # or closing would wait for a read that was given up


def _within(seconds: float, call: Callable[[], Result]) -> Result:
    """Raises TimeoutError. The time-out of requests is for each byte, and bounds no trickle."""
    outcome: Future[Result] = Future()

    def run() -> None:
        try:
            outcome.set_result(call())
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return outcome.result(seconds)


def _no_reply(host: str, error: Exception) -> DownloadError:
    import requests
    from urllib3.exceptions import ProtocolError, ReadTimeoutError

    if isinstance(error, requests.TooManyRedirects):
        return DownloadError(f"{host} redirects without end")
    # requests wraps the MaxRetryError of urllib3, which holds the last try's own error.
    reason = getattr(error.__context__, "reason", None)
    if isinstance(reason, ReadTimeoutError):
        return SilenceError(f"{host} answers too slowly ({ATTEMPTS} tries)")
    if isinstance(reason, ProtocolError):
        return SilenceError(f"{host} dropped the connection ({ATTEMPTS} tries)")
    return SilenceError(f"{host} cannot be reached")


def _broken_body(host: str, error: Exception) -> DownloadError:
    import requests

    # While a body is read, requests calls a time-out a ConnectionError.
    if isinstance(error, TimeoutError | requests.ConnectionError):
        return SilenceError(f"{host} answers too slowly ({ATTEMPTS} tries)")
    return DownloadError(f"the transfer from {host} was cut short ({ATTEMPTS} tries)")


def _check_status(response: "requests.Response", host: str) -> None:
    status = response.status_code
    answered = f"{host} answered {status}"
    if status in (404, 410):
        raise NotFoundError(answered)
    if status in (401, 403):
        raise HostError(f"{answered}, refusing access")
    if status in _PASSING_STATUSES:
        kind = HostError if "Retry-After" in response.headers else DownloadError
        raise kind(f"{answered} ({ATTEMPTS} tries)")
    if status != 200:
        raise DownloadError(f"{answered} instead of the file")


def _body(response: "requests.Response", url: str) -> bytes:
    announced = response.headers.get("Content-Length", "")
    size = int(announced) if announced.isdecimal() else None
    _check_size(size or 0)
    if "Content-Encoding" in response.headers:
        size = None  # it is that of the packed bytes
    body = bytearray()
    next_chunk = partial(next, response.iter_content(CHUNK), b"")
    with progress(url.rpartition("/")[2], size, "B") as advance:
        while chunk := _within(READ_SECONDS, next_chunk):
            body += chunk
            advance(len(chunk))
            _check_size(len(body))
    return bytes(body)


def _check_size(size: int) -> None:
    if size > limits.DOWNLOAD_BYTES:
        raise DownloadError(
            f"the file is over {limits.DOWNLOAD_BYTES // limits.MB} MB, the limit for a download"
        )
