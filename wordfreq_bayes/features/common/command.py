"""The command line that would ask a question again, for a user to copy."""

import os
import shlex
from collections.abc import Iterator, Sequence
from typing import Any

from ...options import Option, Options, options_of
from ...sources.options import Counting, Labelling, ReadOptions
from ...sources.raw.blob import Copy


def command_line(words: Sequence[str], options: Options, reading: ReadOptions) -> str:
    """``words`` are the subcommand and its arguments. Only what is not the default gets a flag."""
    declared = [(each, options) for each in options_of(type(options))]
    declared += [(each, reading) for each in (*options_of(Labelling), *options_of(Counting))]
    flags = [part for each, record in declared for part in _typed(each, record)]
    return shlex.join(["wordfreq", *words, *flags])


def _typed(option: Option, record: Options) -> Iterator[str]:
    value = getattr(record, option.keyword)
    if type(value) is type(option.default) and value == option.default:
        return
    if value is True:
        yield option.flag
        return
    for each in value if option.kind.may_repeat else [value]:
        yield option.flag
        yield as_typed(each, option)


def as_typed(value: Any, option: Option) -> str:
    if isinstance(value, str | int | float | os.PathLike | Copy):
        return str(value)
    if option.keyword == "lines":
        first, last = value
        return f"{first}-{last or ''}"
    if isinstance(value, tuple):
        return ",".join(value)
    return str(option.kind.metavar)  # such as a list of stop words, whose file is not known
