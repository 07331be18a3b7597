"""The commands whose whole result is what they print."""

from collections.abc import Sequence
from typing import Any

import click

from .. import limits
from ..errors import UsageError
from ..features.common.options import Seeded
from ..features.count.options import CountOptions
from ..options import group
from ..report.table import Table, on_one_line, shortened
from ..settings import require_between
from ..sources.options import Access, ReadOptions
from .commands import READING
from .flags import flags, sources
from .output import Listing, warn

# Every command takes --seed and --offline, so that a script can pass them to all.
LISTING = group(Listing)
SEED = group(Seeded)
ACCESS = group(Access)


@click.command()
@sources
@click.option(
    "--to",
    type=click.Choice(["csv", "tfl", "spc"]),
    default="csv",
    show_default=True,
    help="CSV, or zipfR's word list or spectrum.",
)
@flags(options=group(CountOptions), output=LISTING, seeded=SEED, reading=READING)
def count(
    sources: list[str],
    to: str,
    options: CountOptions,
    output: Listing,
    seeded: Seeded,
    reading: ReadOptions,
) -> None:
    """Print each word with its count, most frequent first.

    SOURCE is anything that `analyze` takes. Several make one corpus.
    """
    from ..features.count.task import as_document, as_text, doubts
    from ..sources.read import read
    from ..sources.resolve import resolve

    if options.is_plain:
        corpus = read(resolve(sources), reading)
        output.show(f"counts.{to}", lambda: as_text(corpus, to), lambda: as_document(corpus))
        _say_how_read(corpus.read_as, doubts(corpus, to))
        return
    if to != "csv":
        raise UsageError(f"zipfR's {to} has room for the counts alone. Leave out --to.")
    from ..features.count.details import detailed

    found = detailed(resolve(sources), reading, options)
    output.show("counts.csv" if found.table else "coverage.txt", found.as_text, found.as_document)
    _say_how_read(found.source["read_as"], found.warnings)


def _say_how_read(read_as: str, warnings: Sequence[str]) -> None:
    click.echo(on_one_line(f"Read as {read_as}."), err=True)
    warn(warnings)


@click.command()
@click.argument("words", nargs=-1)
@click.option("--title", default="", metavar="WORDS", help="Words of the title.")
@click.option("--author", default="", metavar="WORDS", help="Words of the author's name.")
@click.option("--language", default="", metavar="CODE", help="A language code, such as en or de.")
@click.option(
    "--limit",
    type=click.IntRange(0),
    default=50,
    show_default=True,
    help="The most to list; 0 for all.",
)
@flags(output=LISTING, seeded=SEED, access=ACCESS)
def search(
    words: tuple[str, ...],
    title: str,
    author: str,
    language: str,
    limit: int,
    output: Listing,
    seeded: Seeded,
    access: Access,
) -> None:
    """Find books in Project Gutenberg's catalogue.

    Every one of WORDS must be in the title or the author's name.
    """
    from ..sources.remote import catalogue

    if not (words or title or author or language):
        raise UsageError("Give words to search for, or --title, --author or --language.")
    books, warnings = catalogue.search(access, " ".join(words), title, author, language)
    shown = books[:limit] if limit else books
    warn(warnings)
    document = {"matches": len(books), "books": shown, "warnings": warnings}
    output.show("books.txt", lambda: _table_of(shown), lambda: document)
    if not books:
        click.echo("No book matches. Try fewer words; a language is a code, such as en.", err=True)
    elif len(books) > len(shown):
        click.echo(f"{len(books) - len(shown):,} more match; --limit 0 lists all.", err=True)


def _table_of(books: list[Any]) -> str:
    if not books:
        return ""
    rows = [
        [
            book.source,
            shortened(book.title, 52),
            shortened(book.authors, 32),
            ", ".join(book.languages),
        ]
        for book in books
    ]
    return Table(["Source", "Title", "Author", "Language"], rows, text_columns=4).to_text() + "\n"


@click.command()
@click.option("--rho", type=float, required=True, help="The distribution's parameter ρ.")
@click.option(
    "-n",
    "size",
    type=click.IntRange(1, limits.SIMULATED_COUNTS),
    required=True,
    metavar="N",
    help="How many counts.",
)
@flags(output=LISTING, seeded=SEED, access=ACCESS)
def simulate(rho: float, size: int, output: Listing, seeded: Seeded, access: Access) -> None:
    """Print random Yule–Simon counts, one a line."""
    from .. import YuleSimon

    require_between("--rho", rho, 0.001, 1e9)
    drawn = YuleSimon(rho).sample(size, seeded.seed)
    if drawn.max() > limits.COUNT:
        raise UsageError(
            f"At ρ = {rho:g} some counts exceed the limit of {limits.COUNT:g}. Raise --rho."
        )
    counts = [int(count) for count in drawn.tolist()]
    document = {"rho": rho, "n": size, "seed": seeded.seed, "counts": counts}
    output.show("counts.txt", lambda: "".join(f"{count}\n" for count in counts), lambda: document)
