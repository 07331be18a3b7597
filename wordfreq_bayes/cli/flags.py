"""Declared options as flags, as `features/common/library.py` makes them keywords."""

import os
from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any

import click

from ..options import SWITCH, Group, Option
from ..sources.formats.registry import format_names
from .output import warn

Command = Callable[..., None]


def flags(**groups: Group) -> Callable[[Command], Command]:
    """Users give each option as a flag, and the command gets each group as one record."""
    options = [option for group in groups.values() for option in group.options]

    def decorate(command: Command) -> Command:
        @wraps(command)
        def with_records(**values: Any) -> None:
            typed = {option.keyword: values.pop(option.keyword) for option in options}
            given = {name: value for name, value in typed.items() if value not in (None, ())}
            records = {name: group.built_from(given) for name, group in groups.items()}
            command(**values, **records)

        decorated: Command = with_records
        for option in reversed(options):
            decorated = _flag_for(option)(decorated)
        return decorated

    return decorate


def _flag_for(option: Option) -> Callable[[Command], Command]:
    if option.kind is SWITCH:
        return _switch_for(option)
    explanation = option.help
    if option.kind.may_repeat:
        explanation += " May be repeated."
    has_default = option.default not in (None, ())
    return click.option(
        option.flag,
        option.keyword,
        type=_type_of(option),
        metavar=None if option.keyword == "format" else option.kind.metavar,
        multiple=option.kind.may_repeat,
        default=option.default if has_default else None,
        show_default=bool(option.default) and not callable(option.default),
        help=explanation,
    )


def _switch_for(option: Option) -> Callable[[Command], Command]:
    negated = f"--no-{option.flag.removeprefix('--')}"
    if option.default is None:
        return click.option(
            f"{option.flag}/{negated}", option.keyword, default=None, help=option.help
        )
    if option.default:
        explanation = f"Do not {option.help[0].lower()}{option.help[1:]}"
        return click.option(
            negated, option.keyword, flag_value=False, default=True, help=explanation
        )
    return click.option(option.flag, option.keyword, is_flag=True, help=option.help)


def _type_of(option: Option) -> Any:
    if option.keyword == "format":
        return _Formats()
    if option.kind.choices:
        return click.Choice(option.kind.choices)
    return option.kind.from_text


class _Formats(click.Choice):
    """Asks the registry each time, so that it never lists fewer formats than are read."""

    def __init__(self) -> None:
        self.case_sensitive = True

    @property
    def choices(self) -> Sequence[str]:  # type: ignore[override]
        return format_names()


def _expanded(context: click.Context, argument: click.Parameter, typed: Sequence[str]) -> list[str]:
    """Windows' shells leave *.txt and ~ to the command."""
    from ..sources.resolve import expanded, is_pattern, not_a_file

    names = []
    for name in typed:
        if not (is_pattern(name) or name.startswith("~")):
            names.append(name)
            continue
        paths = [path for path in expanded(name) if os.path.lexists(path)]
        usable = [path for path in paths if path.is_file() or path.is_dir()]
        warn([not_a_file(path) for path in sorted(set(paths) - set(usable))])
        names += map(str, usable) if usable else [name]
    return names


sources = click.argument(
    "sources", nargs=-1, required=True, metavar="SOURCE...", callback=_expanded
)
optional_sources = click.argument("sources", nargs=-1, metavar="[SOURCE...]", callback=_expanded)
