"""Options, each declared once, as a field of a record.

Its flag, its keyword, its default, its check and its line of help all follow from that field:
`cli/flags.py` makes the flags, and `features/common/library.py` the keywords.
"""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any

from .settings import require_between, require_choice, require_switch, require_type, require_whole


@dataclass(frozen=True)
class Kind:
    """What values an option takes."""

    accepts: Any  # the type that `help()` shows
    checked: Callable[[str, Any], Any]  # from the flag and a given value, to the value to keep
    from_text: Callable[[str], Any] = str  # for what was typed after the flag
    metavar: str | None = None
    choices: Sequence[str] = ()
    special: Sequence[str] = ()  # values with a meaning of their own, beside free ones
    may_repeat: bool = False


def _checked_switch(flag: str, value: Any) -> bool:
    require_switch(flag, value)
    return bool(value)


SWITCH = Kind(bool, _checked_switch)


def one_of(*choices: str) -> Kind:
    def checked(flag: str, value: Any) -> str:
        require_choice(flag, value, choices)
        return value

    return Kind(str, checked, choices=choices)


def whole_number(least: int, most: float = float("inf")) -> Kind:
    def checked(flag: str, value: Any) -> int:
        require_whole(flag, value, least, most)
        return int(value)

    return Kind(int, checked, int, "N")


def number(least: float, most: float) -> Kind:
    def checked(flag: str, value: Any) -> float:
        require_between(flag, value, least, most)
        return value

    return Kind(float, checked, float, "X")


def text(metavar: str, special: Sequence[str] = ()) -> Kind:
    def checked(flag: str, value: Any) -> str:
        require_type(flag, value, str, "a string")
        return value

    return Kind(str, checked, metavar=metavar, special=special)


def several(kind: Kind) -> Kind:
    """A flag that may be repeated. In Python it is a list, or one value."""

    def checked(flag: str, value: Any) -> tuple[Any, ...]:
        is_list = isinstance(value, Iterable) and not isinstance(value, str)
        values = value if is_list else [value]
        return tuple(kind.checked(flag, each) for each in values)

    accepts = kind.accepts | Iterable[kind.accepts]  # type: ignore[name-defined]
    return replace(kind, accepts=accepts, checked=checked, may_repeat=True)


def _checked_folder(flag: str, value: Any) -> Path:
    require_type(flag, value, str | os.PathLike, "a folder's path")
    return Path(value)


FOLDER = Kind(str | os.PathLike, _checked_folder, Path, "DIR")
# A file, or in Python also the table itself. It is checked when it is read.
TABLE = Kind(Any, lambda _, value: value, metavar="FILE")


@dataclass(frozen=True)
class Option:
    keyword: str
    flag: str
    default: Any
    help: str
    kind: Kind


def option(default: Any, kind: Kind, help: str, flag: str | None = None) -> Any:
    """Declare a field of `Options`. Its flag is its name with hyphens, unless one is given."""
    return field(default=default, metadata={"kind": kind, "help": help, "flag": flag})


def flag_of(keyword: str) -> str:
    return "--" + keyword.replace("_", "-")


@dataclass(frozen=True, kw_only=True)
class Options:
    """A record whose values have been checked."""

    def __post_init__(self) -> None:
        for declared in options_of(type(self)):
            value = getattr(self, declared.keyword)
            if self._leaves_default(declared, value):
                self._set(declared.keyword, declared.default)
            else:
                self._set(declared.keyword, declared.kind.checked(declared.flag, value))

    def _leaves_default(self, declared: Option, value: Any) -> bool:
        return value is None and not declared.default

    def _set(self, keyword: str, value: Any) -> None:
        object.__setattr__(self, keyword, value)


def options_of(record: type[Options]) -> tuple[Option, ...]:
    return tuple(
        Option(
            keyword=declared.name,
            flag=declared.metadata["flag"] or flag_of(declared.name),
            default=declared.default,
            help=declared.metadata["help"],
            kind=declared.metadata["kind"],
        )
        for declared in fields(record)
        if declared.metadata
    )


@dataclass(frozen=True)
class Group:
    """The options of one record that a command or function offers. The rest keep their defaults."""

    record: type[Options]
    options: Sequence[Option]

    def built_from(self, values: Mapping[str, Any]) -> Options:
        own = {each.keyword: values.get(each.keyword, each.default) for each in self.options}
        return self.record(**own)

    def without(self, keyword: str) -> "Group":
        return Group(self.record, [each for each in self.options if each.keyword != keyword])

    def with_defaults(self, **defaults: Any) -> "Group":
        options = [
            replace(each, default=defaults.get(each.keyword, each.default)) for each in self.options
        ]
        return Group(self.record, options)


def group(record: type[Options], *only: str) -> Group:
    """All the options of ``record``, or ``only`` those that are named."""
    declared = {each.keyword: each for each in options_of(record)}
    return Group(record, [declared[keyword] for keyword in only or declared])
