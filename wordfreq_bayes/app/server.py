"""Starting the app on this machine, and leaving nothing behind when it ends."""

import html
import logging
import secrets
import socket
import tempfile
import threading
import webbrowser
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

import waitress

from .. import limits
from ..errors import UsageError, WordfreqError
from ..sources.options import ReadOptions
from ..sources.resolve import Local, Source
from ..system.progress import stop_ticking
from .desk import Desk
from .guard import HOST
from .site import make_site

THREADS = 8


def serve(sources: Sequence[Source], reading: ReadOptions, port: int, opens_browser: bool) -> None:
    """Until Ctrl-C."""
    stop_ticking()
    _require_files(sources)
    key = secrets.token_urlsafe(24)
    with (
        _listening(port) as listener,
        tempfile.TemporaryDirectory(prefix="wordfreq-", ignore_cleanup_errors=True) as folder,
        closing(Desk(Path(folder), sources, reading)) as desk,
    ):
        _, port = listener.getsockname()
        server = waitress.create_server(
            make_site(desk, key, port),
            sockets=[listener],
            threads=THREADS,
            max_request_body_size=limits.UPLOAD_BYTES + limits.UPLOAD_FILES * 1000,
        )
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a short queue is no fault
        address = f"http://{HOST}:{port}/?key={key}"
        print(f"wordfreq is at {address}\nKeep this window open. Ctrl-C ends it.", flush=True)
        if opens_browser:
            _open(address, Path(folder))
        server.run()


def _require_files(sources: Sequence[Source]) -> None:
    for source in sources:
        if isinstance(source, Local) and str(source.path()) == "-":
            raise UsageError("The app cannot read standard input. Save it, and name the file.")


def _listening(port: int) -> socket.socket:
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        raise WordfreqError(
            f"Cannot listen on port {port}: it is taken or not allowed. Leave out --port to have "
            "a free one."
        ) from error


def _open(address: str, folder: Path) -> None:
    """Through a private file, because other users can read a browser's command line."""
    page = folder / "open.html"
    page.write_text(f'<meta http-equiv="refresh" content="0;url={html.escape(address)}">')
    threading.Thread(target=webbrowser.open, args=[page.as_uri()], daemon=True).start()
