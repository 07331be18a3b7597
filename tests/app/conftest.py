import io
import re
from typing import NamedTuple
from urllib.parse import urlsplit

import pytest
from selectolax.lexbor import LexborHTMLParser

from wordfreq_bayes.app import site
from wordfreq_bayes.app.desk import Desk
from wordfreq_bayes.sources.options import ReadOptions
from wordfreq_bayes.sources.resolve import resolve

KEY = "secret"


class Seen(NamedTuple):
    status: int
    path: str
    html: LexborHTMLParser

    def text(self, selector):
        return " ".join(" ".join(self.all(selector)).split())

    def all(self, selector):
        return [node.text() for node in self.html.css(selector)]

    def link(self, words):
        return next(a.attrs["href"] for a in self.html.css("a") if a.text().startswith(words))


class Visitor:
    """Uses the site as a browser without scripts would."""

    def __init__(self, desk):
        flask = site.make_site(desk, KEY, 8000)
        flask.config["SERVER_NAME"] = "127.0.0.1:8000"
        self.client = flask.test_client()
        self.texts = "/1/"

    def get(self, view="", **fields):
        return _seen(self.client.get(self.texts + view, query_string={"key": KEY, **fields}))

    def follow(self, address):
        return _seen(self.client.get(address))

    def download(self, address):
        return self.client.get(address).data

    def post(self, path, **fields):
        address = f"{path}?key={KEY}"
        seen = _seen(self.client.post(address, data=fields, follow_redirects=True))
        if re.fullmatch(r"/\d+/", seen.path):
            self.texts = seen.path
        return seen

    def bring(self, files, path="/new"):
        return self.post(path, files=[_sent(*each) for each in files.items()])

    def read_again(self, table=None, **fields):
        sent = {"table": _sent(*table)} if table else {}
        return self.post(f"{self.texts}reading", **sent, **fields)


def _sent(name, content):
    return io.BytesIO(content.encode() if isinstance(content, str) else content), name


def _seen(response):
    path = urlsplit(response.request.url).path
    return Seen(response.status_code, path, LexborHTMLParser(response.text))


@pytest.fixture
def start(tmp_path, monkeypatch):
    """A site whose pages wait for their work, however long."""
    monkeypatch.setattr(site, "PATIENCE", 600)

    def start(*sources, **reading):
        (tmp_path / ".uploads").mkdir(exist_ok=True)
        resolved = resolve(sources) if sources else []
        return Visitor(Desk(tmp_path / ".uploads", resolved, ReadOptions(**reading)))

    return start
