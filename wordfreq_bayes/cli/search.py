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
@click.option(
    "--limit",
    type=click.IntRange(0),
    default=50,
    show_default=True,
    metavar="N",
    help="The most books to list; 0 for all.",
)
def search(
    words: tuple[str, ...],
    title: str,
    author: str,
    language: str,
    limit: int,
    options: ReadOptions,
    seed: int,
    output: Output,
) -> None:
    """Find books in Project Gutenberg's catalogue.

    Every one of WORDS must be in the title or the author's name.
    """
    from ..sources.remote import catalogue

    if not (words or title or author or language):
        raise UsageError("Give words to search for, or --title, --author or --language.")
    books, warnings = catalogue.search(options.access, " ".join(words), title, author, language)
    shown = books[: limit or None]
    rows = [
        [b.source, shortened(b.title, 52), shortened(b.authors, 32), ", ".join(b.languages)]
        for b in shown
    ]
    warn(warnings)
    output.listing(
        "books.txt",
        lambda: (
            Table(["Source", "Title", "Author", "Language"], rows, 4).to_text() + "\n"
            if rows
            else ""
        ),
        lambda: {"matches": len(books), "books": shown, "warnings": warnings},
    )
    if not books:
        click.echo("No book matches. Try fewer words; a language is a code, such as en.", err=True)
    elif len(books) > len(shown):
        click.echo(f"{len(books) - len(shown):,} more match; --limit 0 lists all.", err=True)
