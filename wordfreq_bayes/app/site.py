"""The app's addresses, and what each of them answers."""

import io
from typing import Any

from flask import Flask, abort, redirect, request, send_file, url_for
from flask.typing import ResponseReturnValue as Reply
from werkzeug.exceptions import HTTPException

from ..errors import WordfreqError
from ..system.files import safe_name
from . import pages
from .answers import Question
from .bringing import with_reading, with_texts
from .collection import Collection
from .desk import Desk
from .guard import guard
from .uploads import TOO_MUCH, UploadRequest
from .views import VIEWS

PATIENCE = 1.5  # seconds, after which a page comes with the progress in place of the answer
SEE_OTHER = 303


def make_site(desk: Desk, key: str, port: int) -> Flask:
    site = Flask(__name__, static_folder=None)
    site.request_class = UploadRequest
    guard(site, key, port)
    routes = _Routes(desk)
    collection = "/<int:number>/"
    view = f"{collection}<any({', '.join(VIEWS)}):name>"
    site.get("/")(routes.home)
    site.get("/new")(routes.new)
    site.post("/new")(routes.bring)
    site.get(collection)(routes.texts)
    site.post(f"{collection}more")(routes.bring)
    site.post(f"{collection}reading")(routes.read_again)
    site.get(view)(routes.view)
    site.get(f"{view}/files/<file>")(routes.download)
    for page in (collection, f"{view}/"):
        site.get(f"{page}progress")(routes.progress)
        site.post(f"{page}cancel")(routes.cancel)
    site.register_error_handler(HTTPException, routes.fault)
    site.register_error_handler(WordfreqError, routes.refusal)
    return site


class _Routes:
    def __init__(self, desk: Desk) -> None:
        self.desk = desk

    def home(self) -> Reply:
        return self.texts(1) if self.desk.began_with_sources else self.new()

    def new(self) -> Reply:
        return pages.new(self.desk)

    def bring(self, number: int | None = None) -> Reply:
        before = self._collection(number) if number else Collection.of([], self.desk.reading)
        try:
            collection = with_texts(before, request, self.desk.folder)
        except WordfreqError as error:
            return pages.new(self.desk, error.message, number, request.form), 400
        return redirect(url_for("texts", number=self.desk.add(collection)), SEE_OTHER)

    def read_again(self, number: int) -> Reply:
        collection = with_reading(self._collection(number), request, self.desk.folder)
        return redirect(url_for("texts", number=self.desk.add(collection)), SEE_OTHER)

    def texts(self, number: int) -> Reply:
        collection = self._collection(number)
        if "cancelled" in request.args:
            return pages.texts(number, collection, None)
        job = self.desk.read(number)
        job.ends_within(PATIENCE)
        return pages.texts(number, collection, job)

    def view(self, number: int, name: str) -> Reply:
        collection = self._collection(number)
        reading = self.desk.read(number)
        reading.ends_within(PATIENCE)
        if reading.result is None:
            return pages.texts(number, collection, reading)
        question = Question.of(number, name, request.args)
        if "cancelled" in request.args or not question.is_complete:
            return pages.view(question, reading.result, None)
        job = self.desk.answer(question, reading.result)
        job.ends_within(PATIENCE)
        return pages.view(question, reading.result, job)

    def download(self, number: int, name: str, file: str) -> Reply:
        """An answer that is no longer kept is worked out again."""
        collection = self._collection(number)
        question = Question.of(number, name, request.args)
        held = self.desk.read(number).awaited()
        answer = held and question.is_complete and self.desk.answer(question, held).awaited()
        content = answer.file(file) if answer else None
        if content is None:
            abort(404)
        raw = content.encode(errors="replace") if isinstance(content, str) else content
        saved_as = f"{safe_name(collection.name)}-{name}-{file}"
        return send_file(io.BytesIO(raw), as_attachment=True, download_name=saved_as)

    def progress(self, number: int, name: str | None = None) -> dict[str, Any]:
        job = self.desk.running(number, _question(number, name))
        if job is None or job.ends_within(0.3):
            return {"has_ended": True}
        return {"has_ended": False, "seconds": job.seconds, **vars(job.follower)}

    def cancel(self, number: int, name: str | None = None) -> Reply:
        question = _question(number, name)
        self.desk.cancel(number, question)
        if question:
            return redirect(question.address("view", cancelled=1), SEE_OTHER)
        return redirect(url_for("texts", number=number, cancelled=1), SEE_OTHER)

    def fault(self, error: HTTPException) -> Reply:
        messages = {404: "There is no such page. Begin again here.", 413: TOO_MUCH}
        code = error.code or 500
        return pages.new(self.desk, messages.get(code, error.description)), code

    def refusal(self, error: WordfreqError) -> Reply:
        return pages.new(self.desk, error.message), 400

    def _collection(self, number: int) -> Collection:
        return self.desk.collections.get(number) or abort(404)


def _question(number: int, name: str | None) -> Question | None:
    return Question.of(number, name, request.args) if name else None
