"""The prose of Markdown: no code, no addresses of links or pictures, and no front matter."""

import re
from collections import defaultdict
from collections.abc import Iterator

from ...errors import WordfreqError
from ..options import ReadOptions
from ..raw.blob import Blob
from .format import Document, Format, parsing
from .html import INLINE, visible_text

_FRONT_MATTER = re.compile(
    r"(?s)\A\s*(---|\+\+\+)[ \t\r]*\n\w[\w-]* ?[:=].*?\n(?:\1|\.\.\.)[ \t\r]*\n"
)
_TAG = re.compile(r"""<(/?)([A-Za-z][\w-]*+)(?:="[^"<]*"|[^<>])*+>""")
_DEEPEST = 100  # the parser drops what lies deeper, and all after it. A list takes two levels


def _claims(blob: Blob, options: ReadOptions) -> bool:
    return blob.suffix in (".md", ".markdown", ".rmd", ".qmd")


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    from markdown_it import MarkdownIt

    source = _FRONT_MATTER.sub("", blob.read_text())
    # A footnote's text would pass for a link's address, and be lost.
    source = re.sub(r"\[\^[^\]\s]{1,40}\]:?", "", source)
    source = _without_open_blocks(source)
    with parsing(blob, "markdown"):
        parser = MarkdownIt("commonmark", {"maxNesting": _DEEPEST})
        tokens = parser.enable(["table", "strikethrough"]).parse(source)
        page = parser.renderer.render(tokens, parser.options, {})
        text = visible_text(_without_bare_tags(page), ("pre", "code", *options.exclude))
    if any(token.level >= _DEEPEST - 1 for token in tokens):
        raise WordfreqError(
            f"{blob.name} has lists or quotations nested too deep to be read. Say --format text."
        )
    warnings = []
    is_mostly_lost = len(source) > 1000 and len(text) < len(source) / 3
    if is_mostly_lost:
        warnings.append(
            f"Most of {blob.name} is code, addresses or indented lines, and was not counted. If it "
            "is prose, say --format text."
        )
    yield Document(blob.name, text, warnings=warnings)


def _without_open_blocks(source: str) -> str:
    """At the start of a line, these tags turn Markdown off until they are closed."""
    for name in ("script", "style", "pre", "textarea"):
        if not re.search(f"(?i)</{name}", source):
            source = re.sub(rf"(?im)^ {{0,3}}<{name}\b[^<>]*>", "", source)
    return source


def _without_bare_tags(page: str) -> str:
    """A <title> or a comment that is never closed would hide all the text after it."""
    closed, end, rest = page.rpartition("-->")
    page = closed + end + rest.replace("<!--", " ")
    page = re.sub(r"<(?!!--|!\[CDATA|[^<>]*+>)", "&lt;", page)  # a tag that has no end
    unclosed: dict[str, list[int]] = defaultdict(list)
    for tag in _TAG.finditer(page):
        starts = unclosed[tag[2].lower()]
        if not tag[1]:
            starts.append(tag.start())
        elif starts:
            starts.pop()
    edges = {
        start: "" if name in INLINE else "\n"
        for name, starts in unclosed.items()
        for start in starts
    }
    return _TAG.sub(lambda tag: edges.get(tag.start(), tag[0]), page)


MARKDOWN = Format("markdown", "Markdown", _claims, _read, options=("exclude",))
