"""What several test files share: sample texts, a loopback mirror and independent references."""

import socket
import sys
import threading
import time
from collections.abc import Iterator
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import numpy as np
from scipy import stats

from wordfreq_bayes.sources.options import ReadOptions
from wordfreq_bayes.sources.read import read
from wordfreq_bayes.sources.resolve import resolve

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
NOVELS = ["ulysses", "don-quixote", "moby-dick", "war-and-peace", "les-miserables"]
COMMAND = [sys.executable, "-m", "wordfreq_bayes"]
SHORT_RUN = ["--iterations", "1500", "--burn-in", "100"]
START = "*** START OF THE PROJECT GUTENBERG EBOOK OAK ***"
END = "*** END OF THE PROJECT GUTENBERG EBOOK OAK ***"
# A correct result strays this many standard errors about once in 15,000 checks.
SIGMAS = 4


def book(body, title="Oak"):
    return f"Title: {title}\n\n{START}\n\n{body}\n\n{END}\n\nThe licence.\n"


def corpus_of(source, **options):
    return read(resolve(source), ReadOptions(**options))


def counts_of(source, **options):
    return dict(corpus_of(source, **options).counts)


def scipy_sample(rho, size, seed):
    """Yule–Simon counts that owe nothing to our own sampler. Good for ρ from 0.4 up."""
    return stats.yulesimon.rvs(rho, size=size, random_state=np.random.default_rng(seed))


def invented_text(tokens, seed=0):
    """Made-up words with Zipf's frequencies, twelve to a line."""
    ranks = np.random.default_rng(seed).zipf(1.25, tokens)
    words = [str(rank).translate(str.maketrans("0123456789", "aebidokulm")) for rank in ranks]
    return "\n".join(" ".join(words[at : at + 12]) for at in range(0, tokens, 12)) + "\n"


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)


class Mirror(ThreadingHTTPServer):
    """Gives each path its replies in turn, the last for ever; any other path is a 404."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.replies, self.paths, self.times = {}, [], []

    def serve(self, path, *replies):
        """A reply is a body, or (status, headers, body), or a function that gives either."""
        self.replies[path] = list(replies)

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def handle_error(self, *_):
        """A client that hangs up on a bad reply is what the tests want."""


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.paths.append(self.path)
        self.server.times.append(time.monotonic())
        replies = self.server.replies.get(self.path, [(404, {}, "")])
        reply = replies.pop(0) if len(replies) > 1 else replies[0]
        reply = reply() if callable(reply) else reply
        if isinstance(reply, Iterator):  # the raw bytes, as slowly as it gives them
            self.wfile.writelines(reply)
            return
        status, headers, body = reply if isinstance(reply, tuple) else (200, {}, reply)
        body = body.encode() if isinstance(body, str) else body
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} | headers).items():
            if value is not None:
                self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass
