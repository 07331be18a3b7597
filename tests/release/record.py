"""Describe the installed wordfreq-bayes through its public surface alone.

To record a release, copy its wordfreq_bayes/ and corpora/ to a folder RELEASE, and run:

    PYTHONPATH=RELEASE:. python -P -m tests.release.record tests/release/COMMIT
"""

import contextlib
import dataclasses
import inspect
import io
import json
import os
import random
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np

import wordfreq_bayes as wb
from wordfreq_bayes import cli

SHORT = "--iterations 600 --burn-in 100"
CALLS = [
    f"analyze elm.txt {SHORT}",
    f"analyze elm.txt {SHORT} --sampler literal --min-count 2 --seed 7 --prior-shape 2",
    f"analyze elm.txt {SHORT} --stem english --stopwords stop.txt --lines 5-400",
    f"analyze trees {SHORT} --tokenizer treebank --keep-case",
    f"analyze page.html {SHORT} --no-checks --chains 1",
    f"analyze rows.csv {SHORT} --count-column k --word-column none --items visits",
    f"analyze moby-dick {SHORT} --tokenizer paper",
    "count stop.txt",
    "compare elm.txt trees/ash.txt --tokens 2000",
    "batch elm.txt trees stop.txt missing.txt",
    f"batch elm.txt --pages {SHORT}",
    f"regress rows.csv --formula k~x+group --versus k~x --predict new.csv {SHORT}",
    f"regress elm.txt --formula count~length --sampler paper {SHORT}",
    "reproduce table1 --quick --jobs 1",
    "search oak",
    "simulate --rho 0.8 -n 5",
    f"analyze elm.txt {SHORT} --model waring",
    f"analyze trees/ash.txt {SHORT} --prior jeffreys --tail-test",
    "count page.html --ngram 2",
    "count tagged.conllu --unit lemma --pos NOUN",
    "growth elm.txt --at 9000 --next 3000",
    "growth rows.csv --count-column k --word-column none",
    "compare essays.csv --by level",
    "compare essays.csv --formula ~year+(1|author) --measure types --tokens 300",
    "compare trees --measure mattr",
    "compare elm.txt trees --metadata trees.csv",
    "compare elm.txt trees/ash.txt --method thinning",
    "batch elm.txt trees --tokens 1000",
    f"regress visits.csv --formula k~x --zeros hurdle --predict new.csv {SHORT}",
    f"regress visits.csv --formula k~x+(1|ward) --zeros shift --prior scaled {SHORT}",
    f"regress rows.csv --formula k~x --min-count 2 {SHORT}",
]
CATALOGUE = "Text#,Type,Title,Authors,Language\n7,Text,The Oak,Anonymous,en\n"
CONLLU = (
    "# sent_id = 1\n"
    "1\tElms\telm\tNOUN\tNNS\t_\t2\tnsubj\t_\t_\n"
    "2\tgrow\tgrow\tVERB\tVBP\t_\t0\troot\t_\t_\n\n"
)
RESULTS = ("Analysis", "Batch", "Comparison", "Growth", "Regression")


def invented_text(tokens, seed):
    """From the standard library's generator, whose stream never changes."""
    draw = random.Random(seed).random
    numbers = (str(int((1 - draw()) ** -4.0)) for _ in range(tokens))
    words = [number.translate(str.maketrans("0123456789", "aebidokulm")) for number in numbers]
    return "".join(" ".join(words[at : at + 12]) + "\n" for at in range(0, tokens, 12))


def write_inputs():
    draw = random.Random(3).random
    rows = [(round(draw(), 3), "ab"[at % 2]) for at in range(120)]
    table = [f"{int((1 - draw()) ** -(0.4 + x))},{x},{group}\n" for x, group in rows]
    visits = [
        f"{int((1 - draw()) ** -(0.4 + x)) - 1},{x},ward{at % 6}\n"
        for at, (x, _) in enumerate(rows)
    ]
    essays = [
        f"essay{at},{'ab'[at % 2]},{1990 + at},pen{at % 4},{' '.join(text.split())}\n"
        for at in range(12)
        for text in [invented_text(400 + 20 * at, 10 + at)]
    ]
    for name, text in {
        "essays.csv": "id,level,year,author,text\n" + "".join(essays),
        "visits.csv": "k,x,ward\n" + "".join(visits),
        "trees.csv": "file,kind\nelm,broad\nash,broad\nyew,needle\n",
        "tagged.conllu": CONLLU,
        "elm.txt": invented_text(6000, 0),
        "trees/ash.txt": invented_text(3000, 1),
        "trees/yew.txt": invented_text(2500, 2),
        "page.html": f"<html><body><p>{invented_text(500, 3)}</p></body></html>",
        "stop.txt": "e b\ni e\n",
        "rows.csv": "k,x,group\n" + "".join(table),
        "new.csv": "x,group\n0.2,a\n0.7,b\n",
        f"{os.environ['WORDFREQ_CORPORA']}/gutenberg/pg_catalog.csv": CATALOGUE,
    }.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)


def run(call, folder="out"):
    """The exit code, the JSON and the names of the files that a command line gives."""
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(io.StringIO()):
        code = cli.run([*call.split(), "--json", "--out", str(folder), *_one_job(call)])
    document = json.loads(printed.getvalue().replace(json.dumps(str(Path.cwd()))[1:-1], "."))
    files = sorted(path.relative_to(folder).as_posix() for path in Path(folder).rglob("[!.]*"))
    return {"code": code, "json": document, "files": files}


def _one_job(call):
    """Workers change no result, and take longer to start than these calls take."""
    return ["--jobs", "1"] if call.startswith(("batch", "compare")) else []


def commands():
    def described(parameter):
        facts = parameter.to_info_dict()
        default = facts["default"] if isinstance(facts["default"], int | float | str) else None
        return {
            "type": "Choice" if "choices" in facts["type"] else facts["type"]["param_type"],
            "choices": list(facts["type"].get("choices", ())),
            "default": default,
            "required": facts["required"],
            "many": facts["multiple"] or facts["nargs"] == -1,
        }

    return {
        name: {
            spelling if spelling.startswith("-") else "ARGUMENT": described(parameter)
            for parameter in command.params
            for spelling in (*parameter.opts, *parameter.secondary_opts)
        }
        for name, command in cli.wordfreq.commands.items()
    }


def signature(function):
    return [
        [p.name, p.kind.name, "required" if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def library():
    """Each public callable's parameters, and each attribute that can be reached from a result."""
    surface = {
        name: signature(getattr(wb, name))
        for name in wb.__all__
        if name not in (*RESULTS, "WordfreqError")
    }

    def visit(path, value):
        if isinstance(value, tuple | list) and value:
            visit(f"{path}[-1]", value[-1])
        elif type(value).__module__.startswith("wordfreq_bayes"):
            fields = dataclasses.fields(value) if dataclasses.is_dataclass(value) else ()
            for name in sorted({*dir(value), *(field.name for field in fields)}):
                if not name.startswith("_"):
                    member = getattr(value, name)
                    surface[f"{path}.{name}"] = signature(member) if callable(member) else None
                    if path.count(".") < 4:
                        visit(f"{path}.{name}", member)

    short = {"iterations": 300, "burn_in": 50}
    regression = wb.regress("rows.csv", "k ~ x", **short)
    visit("analyze()", wb.analyze("elm.txt", **short))
    visit("compare()", wb.compare(["elm.txt", "trees/ash.txt"], tokens=1000))
    visit("regress()", regression)
    visit("regress().compare()", regression.compare(wb.regress("rows.csv", "k ~ 1", **short)))
    visit("analyze(model)", wb.analyze("elm.txt", model="waring", **short))
    visit("analyze(novel)", wb.analyze("moby-dick", checks=False, **short))
    visit("compare(by)", wb.compare("essays.csv", formula="~ level + year"))
    visit("regress(zeros)", wb.regress("visits.csv", "k ~ x + (1 | ward)", zeros="hurdle", **short))
    visit("growth()", wb.growth("elm.txt", next=1000))
    visit("batch()", wb.batch(["elm.txt", "trees"]))
    visit("count()", wb.count("elm.txt"))
    visit("YuleSimon()", wb.YuleSimon(1.0))
    return surface


def chance():
    """A few of NumPy's draws. Where they differ, so must every seeded result."""
    rng = np.random.default_rng(1)
    few = [rng.standard_gamma(2.5), rng.beta(2, 3), int(rng.binomial(999, 0.3)), rng.normal()]
    # NumPy 2.5 changed a rare branch of the binomial, which shows only in many draws.
    return [*few, int(rng.binomial(17_000, 0.53, 10**6).sum()) % 100_000]


def store(folder):
    """What a user keeps: a report less its pictures, a batch's state, and a cached book."""
    from tests.support import Mirror, book

    run("analyze trees/yew.txt --no-checks --chains 1 --iterations 60 --burn-in 10", "report")
    run("batch moby-dick don-quixote --no-pages", "batch")
    with Mirror() as mirror:
        mirror.serve("/cache/epub/7/pg7.txt", book(invented_text(300, 4)))
        del os.environ["WORDFREQ_OFFLINE"]
        wb.count("pg:7", mirror=mirror.url, corpora="corpora")
    unread = shutil.ignore_patterns("*.png", "*.html", "*lock", ".last-request")
    for name in ("report", "batch", "corpora"):
        shutil.copytree(name, folder / name, ignore=unread)


def main(folder):
    folder.mkdir()
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        os.environ |= {"WORDFREQ_CORPORA": ".corpora", "WORDFREQ_OFFLINE": "1"}
        write_inputs()
        calls = {call: run(call, f"out{at}") for at, call in enumerate(CALLS)}
        records = {"commands": commands(), "library": library(), "calls": calls}
        for name, record in (records | {"chance": {"draws": chance()}}).items():
            lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in record.items())
            (folder / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
        store(folder)


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute())
