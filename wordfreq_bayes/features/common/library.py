"""Declared options as keywords of the library, as `cli/flags.py` makes them flags."""

import inspect
import re
import textwrap
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import wraps
from typing import Any, TypeVar

from ...errors import UsageError, WordfreqError, did_you_mean, reword_for_python
from ...options import Group, Option, Options, options_of

Returned = TypeVar("Returned")

_MENTION = re.compile(
    r"""(?x)
    (?<!\w) (?:'[^']*' | "[^"]*") (?!\w)  # the user's own text, which stays as it is
    | (?<![^\s(]) (?P<flag>--[a-z]+(?:-[a-z]+)*) (?![\w-]|\.\w)
      (?:\ (?P<literal>\d[\d.e+]*\b | '[^']*') | \ (?P<word>[a-z]+(?:-[a-z]+)*)\b)?
    """
)


def takes(**groups: Group) -> Callable[[Callable[..., Returned]], Callable[..., Returned]]:
    """Callers give each option as a keyword, and the function gets each group as one record."""
    options = [option for group in groups.values() for option in group.options]
    all_declared = declared_by(*(group.record for group in groups.values()))

    def decorate(function: Callable[..., Returned]) -> Callable[..., Returned]:
        signature = inspect.signature(function)
        own = {name: each for name, each in signature.parameters.items() if name not in groups}
        known = [*own, *(option.keyword for option in options)]

        @wraps(function)
        def public(*arguments: Any, **keywords: Any) -> Returned:
            _refuse_unknown(keywords, known)
            with naming_keywords(all_declared):
                records = {name: group.built_from(keywords) for name, group in groups.items()}
                given = {name: value for name, value in keywords.items() if name in own}
                return function(*arguments, **given, **records)

        parameters = [*own.values(), *map(_as_parameter, options)]
        public.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
        public.__doc__ = _with_help(inspect.getdoc(function) or "", options)
        return public

    return decorate


def declared_by(*records: type[Options]) -> list[Option]:
    return [option for record in records for option in options_of(record)]


def _refuse_unknown(keywords: dict[str, Any], known: Sequence[str]) -> None:
    for name, value in keywords.items():
        if name not in known and value is not None:
            raise UsageError(f"There is no option {name!r}.{did_you_mean(name, known)}")


def _as_parameter(option: Option) -> inspect.Parameter:
    accepts = option.kind.accepts
    if option.default is None and accepts is not Any:
        accepts = accepts | None
    return inspect.Parameter(
        option.keyword, inspect.Parameter.KEYWORD_ONLY, default=option.default, annotation=accepts
    )


def _with_help(docstring: str, options: Sequence[Option]) -> str:
    """The docstring, with the options after its other parameters."""
    parameters, heading, rest = docstring.partition("\n\nReturns\n")
    return "\n".join([parameters, *map(help_entry, options)]) + heading + rest


def help_entry(option: Option) -> str:
    explanation = option.help
    if option.kind.choices:
        explanation += f" One of {', '.join(map(repr, option.kind.choices))}."
    if option.kind.may_repeat:
        explanation += " It may be a list."
    return f"{option.keyword}\n{textwrap.indent(textwrap.fill(explanation, 92), '    ')}"


def in_keywords(message: str, options: Iterable[Option]) -> str:
    """Messages name options by their flags. This spells ``--format text`` as ``format='text'``."""

    def spelt(option: Option, value: str | None) -> str:
        return f"{option.keyword}={value}" if value else f"`{option.keyword}`"

    return respelt(message, options, spelt)


def respelt(
    message: str, options: Iterable[Option], spelt: Callable[[Option, str | None], str]
) -> str:
    """``spelt`` gets each option that is mentioned, and any value as Python writes it."""
    by_flag = {option.flag: option for option in options}

    def changed(mention: re.Match[str]) -> str:
        option = by_flag.get(mention["flag"])
        if option is None:
            return mention[0]
        if mention["literal"]:
            return spelt(option, mention["literal"])
        if mention["word"] in (*option.kind.choices, *option.kind.special):
            return spelt(option, repr(mention["word"]))
        return mention[0].replace(option.flag, spelt(option, None))

    return _MENTION.sub(changed, message)


@contextmanager
def naming_keywords(options: Iterable[Option]) -> Iterator[None]:
    """An error that leaves this block names ``options`` as a Python user writes them."""
    try:
        yield
    except WordfreqError as error:
        reword_for_python(error, lambda message: in_keywords(message, options))
        raise


def warn(messages: Iterable[str], *records: type[Options], depth: int = 1) -> None:
    """For a result with no place for warnings. ``depth`` counts the calls since the public one."""
    for message in messages:
        warnings.warn(in_keywords(message, declared_by(*records)), stacklevel=depth + 3)
