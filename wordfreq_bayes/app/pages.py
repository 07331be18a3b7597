"""The app's three pages: to bring texts, to see how they were read, and to ask about them."""

from collections.abc import Sequence
from functools import cache
from pathlib import PurePath
from typing import Any

import jinja2
from flask import g, request, url_for
from werkzeug.datastructures import MultiDict

from .. import limits
from ..features.common.library import declared_by
from ..features.common.wording import size
from ..options import Option
from ..report import page as report_page
from ..report.paths import Folders
from ..sources.formats.registry import format_names
from ..sources.options import ReadOptions
from ..sources.remote.novels import editions
from . import subsets, uploads
from .answers import CARRIED, REPORT, Answer, AppLinks, Question
from .collection import FURTHER, OF_A_TABLE, OF_METADATA, Collection
from .controls import controls_for, in_controls
from .desk import Desk
from .held import DOCUMENTS_LISTED, Held
from .jobs import Job
from .views import PACKED, VIEWS

FILES_OFFERED = 1000


def new(
    desk: Desk,
    error: str | None = None,
    adds_to: int | None = None,
    sent: MultiDict[str, str] | None = None,
) -> str:
    earlier = {collection.name: number for number, collection in list(desk.collections.items())}
    return _rendered(
        "new.html",
        declared_by(ReadOptions),
        error=error,
        adds_to=adds_to,
        sent=sent,
        earlier=earlier,
    )


def texts(number: int, collection: Collection, job: Job[Held] | None) -> str:
    """Without a ``job``, the reading was cancelled."""
    state = _state_of(job)
    held = state["result"]
    may_be_a_table = _has_a_table(held) if held else bool(state["error"])
    offered = {"format": list(format_names())}
    if may_be_a_table:
        offered |= collection.in_its_table
    of_a_table = controls_for(OF_A_TABLE, collection.entered, offered)
    tables = collection.possible_metadata
    return _rendered(
        "texts.html",
        declared_by(ReadOptions),
        **state,
        number=number,
        collection=collection,
        tabs=_tabs(Question.of(number, "words", request.args)) if held else {},
        of_a_table=[control for control in of_a_table if control.offered or control.entered],
        of_metadata=controls_for(OF_METADATA, collection.entered, offered),
        further=controls_for(FURTHER, collection.entered, offered),
        files=[collection.folders.removed(str(file)) for file in collection.files[:FILES_OFFERED]],
        tables=[PurePath(str(table)).name for table in tables],
        sent=MultiDict({"pasted": collection.pasted}),
        progress=url_for("progress", number=number),
        cancel=url_for("cancel", number=number),
    )


def view(question: Question, held: Held, job: Job[Answer] | None) -> str:
    """Without a ``job``, only the form."""
    state = _state_of(job)
    asked = question.view
    entered = question.entered
    columns = list(held.values)
    values = held.values | {"": held.groups}
    groups = values.get(entered.get("by", ""), [])
    offered = {"by": columns, "author": columns, "target": groups, "against": groups}
    return _rendered(
        "view.html",
        declared_by(ReadOptions, asked.record),
        **state,
        number=question.number,
        collection=held.collection,
        question=question,
        tabs=_tabs(question),
        unseen=[name for name in CARRIED if name in entered and name not in asked.keywords],
        first=controls_for(asked.options(asked.first), entered, offered),
        further=controls_for(asked.options(asked.further), entered, offered),
        columns=columns,
        values=values,
        page=state["result"] and state["result"].page,
        links=AppLinks(question),
        progress=question.address("progress"),
        cancel=question.address("cancel"),
    )


def _tabs(question: Question) -> dict[str | None, str]:
    return {name: question.address_of_view(name) for name in (None, *VIEWS)}


def _state_of(job: Job | None) -> dict[str, Any]:
    """Taken at one moment, since the job may end while the page is drawn."""
    if job is None or not job.ends_within(0):
        return {"is_running": job is not None, "result": None, "error": None}
    job.was_shown = True
    return {"is_running": False, "result": job.result, "error": job.error}


def _has_a_table(held: Held) -> bool:
    details = held.corpus.details
    has_rows = any("text_column" in file for file in details.get("files", [details]))
    return has_rows or not held.corpus.is_running_text


def _rendered(template: str, options: Sequence[Option], **context: Any) -> str:
    """``options`` are those that its messages may name."""
    folders = context["collection"].folders if "collection" in context else Folders(())

    def worded(message: str) -> str:
        return in_controls(folders.removed(message), options)

    return _templates().get_template(template).render(context, worded=worded)


@cache
def _templates() -> jinja2.Environment:
    shared = report_page.templates()
    assert shared.loader
    loader = jinja2.ChoiceLoader([jinja2.PackageLoader(__package__), shared.loader])
    environment = shared.overlay(loader=loader)
    environment.globals = shared.globals | {
        "url_for": url_for,
        "g": g,
        "request": request,
        "limits": limits,
        "uploads": uploads,
        "views": VIEWS,
        "signs": subsets.SIGNS,
        "novels": editions(),
        "report_file": REPORT,
        "packed": PACKED,
        "documents_listed": DOCUMENTS_LISTED,
        "size": size,
    }
    return environment
