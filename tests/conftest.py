import gc
import json
import os
import shutil
import signal
import socket
from typing import NamedTuple

# The cores go to the tests themselves, so threads in BLAS would only spin. NumPy reads this once.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import HealthCheck, settings

from tests.support import SHARED, Mirror
from wordfreq_bayes import cli
from wordfreq_bayes.report import figure, page

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.register_profile("thorough", settings.get_profile("quick"), max_examples=3000)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))
# A shell that starts the tests in the background has them ignore Ctrl-C, which some of them send.
signal.signal(signal.SIGINT, signal.default_int_handler)
# A test run holds very many objects, which the collector would sweep again and again.
gc.set_threshold(50_000)


@pytest.fixture(autouse=True)
def sealed(tmp_path, monkeypatch):
    """Each test has its own folder and cache, and can reach nothing but this machine."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("WORDFREQ_CORPORA", str(tmp_path / ".corpora"))
    monkeypatch.setenv("WORDFREQ_OFFLINE", "1")
    monkeypatch.setenv("WORDFREQ_DEBUG", "1")
    monkeypatch.setenv("WORDFREQ_MIRROR_WAIT", "0")
    monkeypatch.setenv("no_proxy", "*")
    # Under the tests' limits on the size of files, Python would leave broken bytecode behind.
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    monkeypatch.delenv("WORDFREQ_MIRROR", raising=False)
    resolve = socket.getaddrinfo

    def loopback_only(host, *rest, **named):
        if host not in ("127.0.0.1", "localhost"):
            pytest.fail(f"A test tried to reach {host}.")
        return resolve(host, *rest, **named)

    monkeypatch.setattr(socket, "getaddrinfo", loopback_only)


@pytest.fixture(scope="session")
def shared():
    if not SHARED.is_dir():
        if os.environ.get("CI"):
            pytest.fail("CI must have the real files in ../shared.")
        pytest.skip("the real texts and reference values in ../shared are not here")
    return SHARED


@pytest.fixture(scope="session")
def reference(shared):
    return lambda name: json.loads((shared / "reference" / name).read_text())


@pytest.fixture
def unrendered(monkeypatch):
    """For tests that look at no picture. Each is still drawn, but its files are left empty."""

    def saved(plot, extensions):
        figure.drawn(plot)
        return dict.fromkeys(extensions, b"")

    monkeypatch.setattr(page, "saved", saved)


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


class Ran(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))

    def failed_with(self, code, *phrases):
        """One line on standard error that holds every phrase, and nothing on standard output."""
        assert (self.code, self.out, self.err.count("\n")) == (code, "", 1), self
        return all(phrase in self.err for phrase in phrases)


@pytest.fixture
def wordfreq(capsys):
    def run(*arguments):
        code = cli.run([str(argument) for argument in arguments])
        return Ran(code, *capsys.readouterr())

    return run


@pytest.fixture
def mirror(monkeypatch):
    with Mirror() as server:
        monkeypatch.delenv("WORDFREQ_OFFLINE")
        monkeypatch.setenv("WORDFREQ_MIRROR", server.url)
        yield server


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        if os.environ.get("CI"):
            pytest.fail("CI must have Chromium.")
        pytest.skip("Chromium is not on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)
