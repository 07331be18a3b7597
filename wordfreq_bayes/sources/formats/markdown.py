"""The prose of Markdown: no code, no addresses of links or pictures, and no front matter."""

import re
from collections.abc import Iterator

from ..options import ReadOptions
from ..raw.blob import Blob
from .format import Document, Format, parsing
from .html import visible_text

_FRONT_MATTER = re.compile(
    r"(?s)\A\s*(---|\+\+\+)[ \t\r]*\n\w[\w-]* ?[:=].*?\n(?:\1|\.\.\.)[ \t\r]*\n"
)


def _claims(blob: Blob, options: ReadOptions) -> bool:
    return blob.suffix in (".md", ".markdown", ".rmd", ".qmd")


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    from markdown_it import MarkdownIt

    source = _FRONT_MATTER.sub("", blob.read_text())
    # A footnote's text would pass for a link's address, and be lost.
    source = re.sub(r"\[\^[^\]\s]{1,40}\]:?", "", source)
    with parsing(blob, "markdown"):
        page = MarkdownIt("commonmark").enable(["table", "strikethrough"]).render(source)
        text = visible_text(page, ("pre", "code", *options.exclude))
    warnings = []
    is_mostly_lost = len(source) > 1000 and len(text) < len(source) / 3
    if is_mostly_lost:
        warnings.append(
            f"Most of {blob.name} is code, addresses or indented lines, and was not counted. If it "
            "is prose, say --format text."
        )
    yield Document(blob.name, text, warnings=warnings)


MARKDOWN = Format("markdown", "Markdown", _claims, _read, options=("exclude",))
