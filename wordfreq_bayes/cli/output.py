"""Where a command's results go: the result to standard output, and all else to standard error."""

import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from ..display import as_text
from ..records import FORMAT, to_json
from ..system.files import check_ours, check_writable, safe_name, write_folder
from ..table import Table, on_one_line


@dataclass(frozen=True)
class Output:
    as_json: bool
    out: Path | None
    no_report: bool
    figures: Sequence[str] = ()

    def folder(self, name: str) -> Path | None:
        """The report's folder, checked now so that no work is done in vain."""
        if self.no_report:
            return None
        folder = self.out or Path("reports", safe_name(name))
        check_writable(folder)
        check_ours(folder, ["index.html", "result.json"])
        return folder

    def show(
        self,
        document: Callable[[], Any],
        parts: Sequence[str | Table],
        warnings: Iterable[str],
        *pages: Path | None,
    ) -> None:
        warn(warnings)
        click.echo(to_json(document()) if self.as_json else as_text(parts) + "\n", nl=False)
        if written := [f"\nReport: {page}" for page in pages if page]:
            click.echo("".join(written), err=self.as_json)

    def listing(
        self, file: str, text: Callable[[], str], document: Callable[[], dict[str, Any]]
    ) -> None:
        """Print a command's whole result, and keep it as ``file`` if a folder was named."""
        printed = to_json({"format": FORMAT} | document()) if self.as_json else text()
        if self.out and not self.no_report:
            write_folder(self.out, {"result.json" if self.as_json else file: printed})
        # Not click.echo, which would strip what looks like a colour code from a word.
        sys.stdout.write(printed)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        click.echo(f"Warning: {on_one_line(warning)}", err=True)
