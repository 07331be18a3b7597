import click

from ..errors import UsageError
from ..report.table import Table, shortened
from ..sources.options import ReadOptions
from . import flags
from .output import Output, warn


@click.command()
@click.argument("words", nargs=-1)
@flags.listing
@flags.seed
@flags.fetching
@click.option("--title", default="", metavar="WORDS", help="Words of the title.")
@click.option("--author", default="", metavar="WORDS", help="Words of the author's name.")
@click.option("--language", default="", metavar="CODE", help="A language code, such as en or de.")
@flags.option("--limit", type=click.IntRange(0), default=50, help="The most to list; 0 for all.")
def search(
    words: tuple[str, ...], limit: int, options: ReadOptions, seed: int, output: Output, **by: str
) -> None:
    """Find books in Project Gutenberg's catalogue.

    Every one of WORDS must be in the title or the author's name.
    """
    from ..sources.remote import catalogue

    if not (words or any(by.values())):
        raise UsageError("Give words to search for, or --title, --author or --language.")
    books, warnings = catalogue.search(options.access, " ".join(words), **by)
    shown = books[: limit or None]
    rows = [
        [b.source, shortened(b.title, 52), shortened(b.authors, 32), ", ".join(b.languages)]
        for b in shown
    ]
    warn(warnings)
    table = Table(["Source", "Title", "Author", "Language"], rows, 4).to_text() + "\n"
    found = {"matches": len(books), "books": shown, "warnings": warnings}
    output.listing("books.txt", lambda: table if rows else "", lambda: found)
    if not books:
        click.echo("No book matches. Try fewer words; a language is a code, such as en.", err=True)
    elif len(books) > len(shown):
        click.echo(f"{len(books) - len(shown):,} more match; --limit 0 lists all.", err=True)
