"""Where a command's results go: the result to standard output, and all else to standard error."""

import re
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import click

from ..errors import WriteError
from ..features.common.options import ReportOptions
from ..options import FOLDER, SWITCH, Options, option
from ..report.records import FORMAT, plain, to_json
from ..report.repeats import said_once
from ..report.section import Report
from ..report.table import on_one_line
from ..report.terminal import as_text
from ..system.files import check_ours, check_writable, safe_name, write_folder
from ..system.progress import stop_ticking

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


@dataclass(frozen=True, kw_only=True)
class Printing(Options):
    as_json: bool = option(False, SWITCH, "Print one JSON document, and no more.", flag="--json")
    no_report: bool = option(False, SWITCH, "Write no files.")


@dataclass(frozen=True, kw_only=True)
class Output(ReportOptions, Printing):
    """For a command that gives a report."""

    verbose: bool = option(False, SWITCH, "Print the report's other sentences and tables too.")

    def folder(self, name: str) -> Path | None:
        """The report's folder, checked now so that no work is done in vain."""
        if self.no_report:
            return None
        folder = self.out or Path("reports", safe_name(name))
        check_writable(folder)
        check_ours(folder, ["index.html", "result.json"])
        return folder

    def below(self, name: str) -> "Output":
        """For one of several reports, each of which gets its own folder."""
        return replace(self, out=self.out / name) if self.out else self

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
        if self.as_json:
            printed = to_json(document()).decode()
        else:
            parts = [part for report in reports for part in report.brief(verbose=self.verbose)]
            printed = as_text(parts) + "\n"
        warnings = [line for report in reports for line in (*report.warnings, *report.notes)]
        warn(warnings)
        _print(printed)
        pages = [on_one_line(str(folder / "index.html")) for folder in folders if folder]
        if pages:
            click.echo("".join(f"\nReport: {page}" for page in pages), err=self.as_json)


@dataclass(frozen=True, kw_only=True)
class Listing(Printing):
    """For a command whose whole result is what it prints."""

    out: Path | None = option(None, FOLDER, "Save the output in this folder too.")

    def show(
        self, file: str, text: Callable[[], str], document: Callable[[], dict[str, Any]]
    ) -> None:
        """Print the result, and keep it as ``file`` if a folder was named."""
        if self.as_json:
            file = "result.json"
            printed = to_json(plain({"format": FORMAT, **document()})).decode()
        else:
            printed = text()
        if self.out and not self.no_report:
            write_folder(self.out, {file: printed})
        _print(printed)


def _print(text: str) -> None:
    """A file gets every character as it is. A terminal would obey some, so it gets codes."""
    stop_ticking()
    if sys.stdout.isatty():
        text = _CONTROL.sub(lambda control: f"\\u{ord(control[0]):04x}", text)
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


def warn(warnings: Sequence[str]) -> None:
    for warning in said_once(warnings):
        stop_ticking()
        click.echo(f"Warning: {on_one_line(warning)}", err=True)
