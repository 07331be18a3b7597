"""Where a command's results go: the result to standard output, and all else to standard error."""

import re
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from ..errors import WriteError
from ..report.records import FORMAT, to_json
from ..report.section import Report
from ..report.table import on_one_line
from ..report.terminal import as_text
from ..system.files import check_ours, check_writable, safe_name, write_folder
from ..system.progress import stop_ticking

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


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
        parts = [part for report in reports for part in report.brief()]
        printed = to_json(document()) if self.as_json else as_text(parts) + "\n"
        warn(dict.fromkeys(line for each in reports for line in (*each.warnings, *each.notes)))
        _print(printed)
        pages = (on_one_line(str(folder / "index.html")) for folder in folders if folder)
        if written := "".join(f"\nReport: {page}" for page in pages):
            click.echo(written, err=self.as_json)

    def listing(
        self, file: str, text: Callable[[], str], document: Callable[[], dict[str, Any]]
    ) -> None:
        """Print a command's whole result, and keep it as ``file`` if a folder was named."""
        printed = to_json({"format": FORMAT} | document()) if self.as_json else text()
        if self.out and not self.no_report:
            write_folder(self.out, {"result.json" if self.as_json else file: printed})
        _print(printed)


def _print(text: str) -> None:
    """A file gets every character as it is. A terminal would obey some, so it gets codes."""
    stop_ticking()
    if sys.stdout.isatty():
        text = _CONTROL.sub(lambda found: f"\\u{ord(found[0]):04x}", text)
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise WriteError(
            f"Cannot write to standard output: {error.strerror or error}. What it holds is not "
            "whole. Make room, or send it elsewhere."
        ) from error


def warn(warnings: Iterable[str]) -> None:
    stop_ticking()
    for warning in warnings:
        click.echo(f"Warning: {on_one_line(warning)}", err=True)
