"""The flags that commands share. Each group reaches a command as one object."""

import os
import re
from collections.abc import Callable, Sequence
from functools import wraps
from pathlib import Path
from typing import Any

import click

from ..settings import (
    DEFAULT_SEED,
    FIGURE_FORMATS,
    MODELS,
    PRIORS,
    SAMPLERS,
    Prior,
    RunLength,
    Settings,
    prior_of,
)
from ..sources.formats.registry import format_names
from ..sources.options import DECIMAL_MARKS, TOKENIZERS, UNITS, WORD_RULES, ReadOptions
from ..system import workers
from .output import Output, warn

Command = Callable[..., Any]
Decorator = Callable[[Command], Command]


class _Formats(click.Choice):
    """Asks the registry each time, so that it never lists fewer formats than are read."""

    def __init__(self) -> None:
        self.case_sensitive = True

    @property
    def choices(self) -> Sequence[str]:  # type: ignore[override]
        return format_names()


def _flag(*names: str, **details: Any) -> click.Option:
    return click.Option(names, show_default=details.get("default") is not None, **details)


def _choice(name: str, choices: Sequence[str], help: str, default: str = "") -> click.Option:
    return _flag(name, type=click.Choice(choices), default=default or choices[0], help=help)


def option(*names: str, **details: Any) -> Decorator:
    """A flag of one command."""
    return click.option(*names, show_default=bool(details.get("default")), **details)


def choice(name: str, choices: Sequence[str], help: str) -> Decorator:
    """A flag of one command, whose first choice is the default."""
    return option(name, type=click.Choice(choices), default=choices[0], help=help)


def _group(parameter: str, flags: Sequence[click.Option], build: Callable[..., Any]) -> Decorator:
    """Add ``flags`` to a command, which gets ``build(**their values)`` as ``parameter``."""

    def decorate(command: Command) -> Command:
        @wraps(command)
        def gathered(**values: Any) -> Any:
            own = {str(flag.name): values.pop(str(flag.name)) for flag in flags}
            return command(**values, **{parameter: build(**own)})

        gathered.__click_params__ = [*getattr(command, "__click_params__", ()), *reversed(flags)]  # type: ignore[attr-defined]
        return gathered

    return decorate


def _line_range(
    context: click.Context, flag: click.Parameter, value: str | None
) -> tuple[int, int | None] | None:
    if value is None:
        return None
    if not (match := re.fullmatch(r"([0-9]*)[-:]([0-9]*)", value)):
        raise click.BadParameter("write it as FIRST-LAST, such as 41-900 or 41-.")
    return int(match[1] or 1), int(match[2]) if match[2] else None


def _expanded(context: click.Context, argument: click.Parameter, typed: Sequence[str]) -> list[str]:
    """Windows' shells leave *.txt and ~ to the command."""
    from ..sources.resolve import matches, not_a_file

    def paths(name: str) -> list[str]:
        is_pattern = re.search(r"^~|[*?\[]", name) and not os.path.lexists(name)
        found = dict.fromkeys(matches(name) if is_pattern else ())
        outermost = [path for path in found if found.keys().isdisjoint(path.parents)]
        if odd := [path for path in outermost if not (path.is_file() or path.is_dir())]:
            warn(map(not_a_file, odd))  # which also stops the count of seconds
        return [str(path) for path in outermost if path not in odd] or [name]

    return [path for name in typed for path in paths(name)]


sources = click.argument(
    "sources", nargs=-1, required=True, metavar="SOURCE...", callback=_expanded
)

_ACCESS = [
    _flag("--offline", is_flag=True, help="Download nothing. Also WORDFREQ_OFFLINE=1."),
    _flag("--corpora", metavar="DIR", help="Where downloads are kept. Also WORDFREQ_CORPORA."),
    _flag("--mirror", metavar="URL", help="The Gutenberg mirror. Also WORDFREQ_MIRROR."),
]
_JOBS = _flag("--jobs", type=int, metavar="N", help="Processes to use.  [default: all cores]")
_READING = [
    _flag("--keep-case", is_flag=True, help="Count 'The' and 'the' apart."),
    _flag("--stopwords", metavar="FILE", help="Leave out the words listed in this file."),
    _flag("--stem", metavar="LANGUAGE", help="Merge words by a Snowball stemmer, such as english."),
    _flag("--start", metavar="WORDS", help="Count from the first place of these words."),
    _flag("--end", metavar="WORDS", help="Count up to the last place of these words, inclusive."),
    _flag("--lines", metavar="FIRST-LAST", callback=_line_range, help="Count only these lines."),
    _flag("--keep-boilerplate", is_flag=True, help="Count Gutenberg's header and licence too."),
    _flag("--encoding", metavar="NAME", help="The file's encoding, instead of the guess."),
    _flag("--format", type=_Formats(), default="auto", help="How to read the file."),
    _flag("--count-column", metavar="NAME", help="A table's counts, by name or number."),
    _flag("--word-column", metavar="NAME", help="A table's words, by name or number, or 'none'."),
    _flag("--text-column", metavar="NAME", help="In a table of documents, the texts' column."),
    _choice("--unit", UNITS, "What to count in an annotated corpus."),
    _flag(
        "--pos", metavar="TAG[,TAG]", help="Count only these parts of speech, such as NOUN or 'V*'."
    ),
    _flag("--ngram", default=1, metavar="N", help="Count runs of N words."),
    _flag("--word-rules", type=click.Choice(WORD_RULES), help="A language's elision or dotless ı."),
    _flag("--join-hyphens", is_flag=True, help="Join words that a hyphen parts at a line's end."),
    _flag("--exclude", metavar="TAG[,TAG]", help="Leave out these elements of XML or HTML."),
    _flag("--sheet", metavar="NAME", help="The sheet of a workbook."),
    _flag("--decimal", type=click.Choice(DECIMAL_MARKS), help="A table's decimal mark."),
    _flag("--items", metavar="NOUN", help="What was counted, in the plural, such as species."),
]
_SEED = _flag("--seed", type=click.IntRange(0), default=DEFAULT_SEED, help="Fixes all chance.")
_MODEL = [
    _flag("--min-count", default=1, help="Fit only counts from this up, as for a cut list."),
    _flag("--prior-shape", default=Prior.shape, help="Of the Gamma prior on ρ."),
    _flag("--prior-rate", default=Prior.rate, help="Of the Gamma prior on ρ."),
]
_SAMPLER = [
    _flag("--chains", default=RunLength.chains, help="Gibbs chains."),
    _flag("--iterations", default=RunLength.iterations, help="Of each chain, with the burn-in."),
    _flag("--burn-in", default=RunLength.burn_in, help="Iterations to discard."),
    _choice("--sampler", SAMPLERS, "Two forms of one chain; literal is the paper's, and slow."),
    _flag("--no-checks", is_flag=True, help="Leave out the test of fit and the rival models."),
]
_ANALYSIS = [
    _choice("--model", MODELS, "Waring's has a second parameter, and often fits better."),
    _choice("--prior", PRIORS, "On ρ."),
    _flag(
        "--tail-test", is_flag=True, help="Test the tail, choosing its cut anew in each replicate."
    ),
]


def _read_options(jobs: int | None = None, **values: Any) -> ReadOptions:
    workers.command_jobs = jobs = workers.available_cores() if jobs is None else jobs
    return ReadOptions.from_keywords(values | {"jobs": jobs})


def _settings(
    prior_shape: float, prior_rate: float, min_count: int, seed: int, prior: str = "gamma",
    model: str = Settings.model, tail_test: bool = False, sampler: str = Settings.sampler,
    no_checks: bool = False, **run: int,
) -> Settings:  # fmt: skip
    chosen, length = prior_of(prior, prior_shape, prior_rate), RunLength(**run)
    return Settings(chosen, length, sampler, min_count, not no_checks, seed, model, tail_test)


def _tokenizer(default: str) -> click.Option:
    return _choice("--tokenizer", TOKENIZERS, "What a word is.", default)


def _output(*flags: click.Option) -> Decorator:
    as_json = _flag("--json", "as_json", is_flag=True, help="Print one JSON document, and no more.")
    return _group("output", [as_json, *flags], Output)


reading = _group("options", [_tokenizer("words"), *_READING, *_ACCESS, _JOBS], _read_options)
reading_the_novels = _group("options", [_tokenizer("paper"), *_ACCESS, _JOBS], _read_options)
fetching = _group("options", _ACCESS, _read_options)
model = _group("settings", [*_MODEL, _SEED], _settings)
model_and_sampler = _group("settings", [*_MODEL, *_SAMPLER, _SEED], _settings)
analysis = _group("settings", [*_ANALYSIS, *_MODEL, *_SAMPLER, _SEED], _settings)
seed = _group("seed", [_SEED], lambda seed: seed)
report = _output(
    _flag("--out", type=Path, metavar="DIR", help="The report's folder.  [default: reports/NAME]"),
    _flag("--no-report", is_flag=True, help="Write no files."),
    _flag(
        "--figures",
        type=click.Choice(FIGURE_FORMATS),
        multiple=True,
        help="Save the figures in this format too. May be repeated.",
    ),
)
# For commands whose whole result is what they print.
listing = _output(
    _flag("--out", type=Path, metavar="DIR", help="Save the output in this folder too."),
    _flag("--no-report", is_flag=True, hidden=True),
)
scheduler = option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
