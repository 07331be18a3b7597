"""A search of the 99 novels in the app, against the command, which must read them first."""

import statistics
import subprocess
import sys
from functools import partial

import psutil
import requests
from harness import WORDFREQ, best_of, missed, report, shared_folder, time_command

QUERIES = ["whale", "the", "love*", "as if", "*ly", "nosuchword"]
ELTEC = shared_folder(__doc__) / "eltec"
NOVELS = [ELTEC / "eng", "--metadata", ELTEC / "eng-metadata.tsv"]


def answered(address: str, **fields: str) -> None:
    while 'id="working"' in (page := requests.get(address, fields).text):
        pass
    assert 'class="headline"' in page


command = time_command([*WORDFREQ, "find", "whale", *NOVELS, "--no-report"], repeats=1)
with psutil.Popen([*WORDFREQ, "app", *NOVELS, "--no-browser"], stdout=subprocess.PIPE) as app:
    home = app.stdout.readline().decode().split()[-1]
    answered(home)
    find = partial(answered, home.replace("/?", "/1/find?"))
    for groups in ({}, {"by": "author-gender", "author": "author-name"}):
        times = [best_of(1, partial(find, query=query, **groups))[0] for query in QUERIES]
        detail = (
            f"the median is {statistics.median(times):.2f} s, and the command takes {command:.1f} s"
        )
        report(f"the slowest search {groups}, in seconds", max(times), detail, most=1)
        print("      ", {query: round(time, 2) for query, time in zip(QUERIES, times, strict=True)})
    report("its memory in MB", app.memory_info().rss / 1e6, "after those searches")
    app.terminate()
sys.exit(bool(missed))
