"""All that the app holds while it runs: the collections, and the work on them."""

import threading
from collections.abc import Sequence
from pathlib import Path

from ..sources.options import ReadOptions
from ..sources.resolve import Source
from .answers import Answer, Question
from .collection import Collection
from .held import Held
from .jobs import Job, Jobs

CORPORA_KEPT = 2
ANSWERS_KEPT = 20
SECONDS_TO_STOP = 2


class Desk:
    def __init__(self, folder: Path, sources: Sequence[Source], reading: ReadOptions) -> None:
        self.folder = folder  # for the uploads
        self.reading = reading
        self.began_with_sources = bool(sources)
        self.collections: dict[int, Collection] = {}
        self._readings: Jobs[Held] = Jobs(CORPORA_KEPT)
        self._answers: Jobs[Answer] = Jobs(ANSWERS_KEPT)
        self._numbering = threading.Lock()
        if sources:
            self.read(self.add(Collection.of(sources, reading)))

    def add(self, collection: Collection) -> int:
        """Returns its number."""
        with self._numbering:
            number = len(self.collections) + 1
            self.collections[number] = collection
            return number

    def read(self, number: int) -> Job[Held]:
        collection = self.collections[number]
        return self._readings.job_for(number, lambda: Held.of(collection))

    def answer(self, question: Question, held: Held) -> Job[Answer]:
        return self._answers.job_for(question, lambda: Answer.of(question, held))

    def running(self, number: int, question: Question | None) -> Job | None:
        """The work for which that page waits."""
        return self._readings.running(number) or self._answers.running(question)

    def cancel(self, number: int, question: Question | None) -> None:
        self._readings.cancel(number)
        self._answers.cancel(question)

    def close(self) -> None:
        self._readings.cancel_all(SECONDS_TO_STOP)
        self._answers.cancel_all(SECONDS_TO_STOP)
