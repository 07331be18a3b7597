"""A question as its address states it, and its answer with all that can be taken away."""

import io
import zipfile
from dataclasses import dataclass, field
from typing import Any

from flask import url_for
from werkzeug.datastructures import MultiDict

from ..features.common.options import FIGURE_ENDINGS
from ..report.figure import saved
from ..report.page import Links, Page
from .held import Held
from .subsets import FIELDS, Pick, picks_in
from .views import VIEWS, View

REPORT = "report.zip"
CARRIED = ("by", "author")  # from one view to the next, even through one that has no groups


@dataclass(frozen=True)
class Question:
    number: int  # of the collection
    name: str  # of the view
    fields: tuple[tuple[str, str], ...]
    picks: tuple[Pick, ...]

    @classmethod
    def of(cls, number: int, name: str, asked: MultiDict[str, str]) -> "Question":
        known = dict.fromkeys(["query", *CARRIED, *VIEWS[name].keywords])
        fields = tuple((keyword, asked[keyword]) for keyword in known if keyword in asked)
        return cls(number, name, fields, picks_in(asked))

    @property
    def view(self) -> View:
        return VIEWS[self.name]

    @property
    def entered(self) -> dict[str, str]:
        return dict(self.fields)

    @property
    def is_complete(self) -> bool:
        return self.view.waits_for in (None, *self.entered)

    def address(self, endpoint: str, **more: Any) -> str:
        fields: dict[str, Any] = self.entered | self._picked() | more
        return url_for(endpoint, number=self.number, name=self.name, **fields)

    def address_of_view(self, name: str | None) -> str:
        """With the same groups and the same subset. Without a ``name``, that of the texts."""
        fields: dict[str, Any] = {keyword: self.entered.get(keyword) or None for keyword in CARRIED}
        endpoint = "view" if name else "texts"
        return url_for(endpoint, number=self.number, name=name, **fields, **self._picked())

    def _picked(self) -> dict[str, Any]:
        return {name: [getattr(pick, name) for pick in self.picks] for name in FIELDS}


@dataclass(frozen=True)
class Answer:
    page: Page
    command: str
    _drawn: dict[str, bytes] = field(default_factory=dict)

    @classmethod
    def of(cls, question: Question, held: Held) -> "Answer":
        report, command = question.view.answer(held.only(question.picks), question.entered)
        folders = held.collection.folders
        return cls(Page.of(report, folders), folders.removed(command))

    def file(self, name: str) -> str | bytes | None:
        """Figures are drawn only when they are asked for, so that a page comes at once."""
        if name == REPORT:
            return self._zipped()
        stem, _, ending = name.rpartition(".")
        if stem not in self.page.plots or ending not in FIGURE_ENDINGS:
            return self.page.data.get(name)
        if name not in self._drawn:
            self._drawn[name] = saved(self.page.plots[stem], [ending])[ending]
        return self._drawn[name]

    def _zipped(self) -> bytes:
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, file in self.page.as_folder((), {}).items():
                archive.writestr(name, file)
        return content.getvalue()


class AppLinks(Links):
    def __init__(self, question: Question) -> None:
        super().__init__(FIGURE_ENDINGS, {})
        self._question = question

    def to_file(self, name: str) -> str:
        return self._question.address("download", file=name)

    @property
    def to_lines(self) -> str:
        return f"{self._question.address_of_view('find')}&query="
