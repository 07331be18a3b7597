"""Running a job's chunks on local cores or on a Dask cluster. Rows come back in any order.

A file that kills its worker takes its neighbours with it, so these are run again one by one.
"""

import logging
import warnings
from collections.abc import Iterator, Sequence
from itertools import islice

from ....errors import UsageError, WordfreqError, first_line
from ....system.workers import start_worker, within_limit
from .job import Job, Row, failed
from .selection import Item

CLUSTER_WAIT = 20
_DIED = "The worker that read it died, perhaps for lack of memory. Analyse it by itself."

Chunk = Sequence[Item]


def on_cores(job: Job, chunks: Sequence[Chunk], jobs: int) -> Iterator[list[Row]]:
    if jobs == 1 or len(chunks) == 1:
        yield from map(job, chunks)
        return

    from concurrent.futures.process import BrokenProcessPool

    from joblib import Parallel, delayed

    def run(work: Sequence[Chunk]) -> Iterator[list[Row]]:
        parallel = Parallel(
            within_limit(jobs),
            return_as="generator_unordered",
            batch_size=1,
            initializer=start_worker,
        )
        # Stopping early is no accident here, so joblib need not warn of it.
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="joblib")
            yield from parallel(delayed(job)(chunk) for chunk in work)

    waiting = {chunk[0].key: chunk for chunk in chunks}
    while waiting:
        try:
            for rows in run(list(waiting.values())):
                del waiting[rows[0].source]
                yield rows
        except BrokenProcessPool:
            suspects = [item for key in list(islice(waiting, jobs)) for item in waiting.pop(key)]
            for item in suspects:
                try:
                    yield from run([[item]])
                except BrokenProcessPool:
                    yield [failed(item, _DIED)]


def on_cluster(job: Job, chunks: Sequence[Chunk], address: str) -> Iterator[list[Row]]:
    try:
        from distributed import Client, KilledWorker, as_completed
    except ImportError as error:
        raise UsageError(
            "--scheduler needs Dask. Install this package with the extra [cluster]."
        ) from error

    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=CLUSTER_WAIT / 2, set_as_default=False)
    except (OSError, ValueError) as error:
        raise WordfreqError(
            f"No Dask scheduler answers at {address}. Start one with `dask scheduler`."
        ) from error
    with client:
        try:
            client.wait_for_workers(1, timeout=CLUSTER_WAIT)
        except TimeoutError as error:
            raise WordfreqError(
                f"The scheduler has no workers. Start some with `dask worker {address}`."
            ) from error
        sent = dict(zip(client.map(job, chunks, pure=False), chunks, strict=True))
        arriving = as_completed(sent, loop=client.loop)
        for future in arriving:
            chunk = sent.pop(future)
            try:
                rows = future.result()
            except KilledWorker:
                rows = [failed(chunk[0], _DIED)] if len(chunk) == 1 else []
                for item in chunk if len(chunk) > 1 else ():
                    sent[again := client.submit(job, [item], pure=False)] = [item]
                    arriving.add(again)
            except WordfreqError:
                raise
            except Exception as error:
                raise WordfreqError(
                    f"The cluster failed ({first_line(error)}). Check that the scheduler is up and "
                    "that every machine has this version of wordfreq-bayes; then run again to "
                    "resume."
                ) from error
            future.release()
            yield rows
