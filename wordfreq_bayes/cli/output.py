"""Where a command's results go: the result to standard output, and all else to standard error."""

import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from ..report.section import Report
from ..report.table import on_one_line
from ..report.terminal import as_text
from ..results.records import FORMAT, to_json
from ..system.files import check_ours, check_writable, safe_name, write_folder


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

    def publish(self, report: Report, folder: Path | None) -> None:
        """Write the report, and show it."""
        self.write(report, folder)
        self.show([report], [folder], report.document)

    def write(self, report: Report, folder: Path | None) -> None:
        if folder:
            from ..report.page import write_page

            write_page(report, folder, self.figures)

    def show(
        self, reports: Sequence[Report], folders: Iterable[Path | None], document: Callable[[], Any]
    ) -> None:
        warn(dict.fromkeys(line for each in reports for line in (*each.warnings, *each.notes)))
        parts = [part for report in reports for part in report.brief()]
        click.echo(to_json(document()) if self.as_json else as_text(parts) + "\n", nl=False)
        if written := [f"\nReport: {folder / 'index.html'}" for folder in folders if folder]:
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
