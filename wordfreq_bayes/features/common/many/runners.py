"""Running chunks of tasks on local cores or on a Dask cluster.

A file that kills its worker takes its neighbours with it, so these are run again one by one.
"""

import logging
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from ....errors import UsageError, WordfreqError, first_line
from ....system.workers import Pool, WorkerDiedError
from .items import Item
from .job import Job, Outcome, Task

CLUSTER_WAIT = 20
_DIED = "The worker that read it died, perhaps for lack of memory. Analyse it by itself."

Chunk = Sequence[tuple[Item, Sequence[Job]]]
Worker = Callable[[Sequence[Task]], list[Outcome]]


def tasks_of(chunk: Chunk) -> list[Task]:
    return [Task(item.key, item.folder, item.source, item.where, jobs) for item, jobs in chunk]


def on_cores(work: Worker, chunks: Sequence[Chunk], pool: Pool) -> Iterator[list[Outcome]]:
    while chunks:
        unfinished = dict(enumerate(chunks))
        with suppress(WorkerDiedError):
            for place, outcomes in pool.as_finished(work, map(tasks_of, chunks)):
                del unfinished[place]
                yield outcomes
        left = list(unfinished.values())
        for suspect in left[: pool.jobs]:
            yield from (_alone(work, task, pool) for task in tasks_of(suspect))
        chunks = left[pool.jobs :]


def _alone(work: Worker, task: Task, pool: Pool) -> list[Outcome]:
    try:
        (outcomes,) = pool.map(work, [[task]])
    except WorkerDiedError:
        return task.failure(_DIED)
    return outcomes


def on_cluster(work: Worker, chunks: Iterable[Chunk], address: str) -> Iterator[list[Outcome]]:
    with _client_of(address) as client:
        try:
            client.wait_for_workers(1, timeout=CLUSTER_WAIT)
        except TimeoutError as error:
            raise WordfreqError(
                f"The scheduler has no workers. Start some with `dask worker {address}`."
            ) from error
        try:
            yield from _as_they_arrive(client, work, map(tasks_of, chunks))
        except WordfreqError:
            raise
        except Exception as error:
            raise WordfreqError(
                f"The cluster failed ({first_line(error)}). Check that the scheduler is up and "
                "that every machine has this version of wordfreq-bayes; then run again to resume."
            ) from error


def _client_of(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError as error:
        raise UsageError(
            "--scheduler needs Dask. Install this package with the extra [cluster]."
        ) from error
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        return Client(address, timeout=CLUSTER_WAIT / 2, set_as_default=False)
    except (OSError, ValueError) as error:
        raise WordfreqError(
            f"No Dask scheduler answers at {address}. Start one with `dask scheduler`."
        ) from error


def _as_they_arrive(
    client: Any, work: Worker, chunks: Iterable[list[Task]]
) -> Iterator[list[Outcome]]:
    from distributed import KilledWorker, as_completed

    arriving = as_completed(loop=client.loop)
    sent = {}

    def send(tasks: list[Task]) -> None:
        # Bound to its tasks, so that Dask does not search them for work of its own.
        future = client.submit(partial(work, tasks), pure=False)
        sent[future] = tasks
        arriving.add(future)

    for chunk in chunks:
        send(chunk)
    for future in arriving:
        tasks = sent.pop(future)
        try:
            yield future.result()
        except KilledWorker:
            if len(tasks) == 1:
                yield tasks[0].failure(_DIED)
            else:
                for task in tasks:
                    send([task])
        future.release()
