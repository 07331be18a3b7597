"""The SOURCE... argument."""

from collections.abc import Sequence

import click

from .output import warn


def _expanded(context: click.Context, argument: click.Parameter, typed: Sequence[str]) -> list[str]:
    """Windows' shells leave *.txt and ~ to the command."""
    from ..sources.resolve import expanded, not_a_file

    names = []
    for name in typed:
        paths = expanded(name)
        usable = [str(path) for path in paths if path.is_file() or path.is_dir()]
        warn([not_a_file(path) for path in paths if not (path.is_file() or path.is_dir())])
        names += usable or [name]
    return names


sources = click.argument(
    "sources", nargs=-1, required=True, metavar="SOURCE...", callback=_expanded
)
