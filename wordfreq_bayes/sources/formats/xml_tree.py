"""Parsing XML. The file's own entities are expanded, and nothing is loaded from outside."""

from collections.abc import Callable, Iterator
from typing import Any

CHUNK = 65_536


def _parser(kind: Any, **settings: Any) -> Any:
    from lxml import etree

    class Nothing(etree.Resolver):  # type: ignore[misc]
        """The options below do not stop every version of libxml2 from asking for a DTD."""

        def resolve(self, url: str, public_id: str, context: Any) -> Any:
            return self.resolve_string(" ", context)

    parser = kind(
        resolve_entities="internal",
        no_network=True,
        load_dtd=False,
        remove_comments=True,
        remove_pis=True,
        collect_ids=False,
        # This allows a text of over 10 MB. In earlier versions it allows entity bombs too.
        huge_tree=etree.LIBXML_VERSION >= (2, 11),
        **settings,
    )
    parser.resolvers.add(Nothing())
    return parser


def parse(content: bytes, **settings: Any) -> Any:
    """The root of the whole tree, or what a ``target`` among the settings makes of it."""
    from lxml import etree

    return etree.fromstring(content, _parser(etree.XMLParser, **settings))


def name_of(element: Any) -> str:
    """Without its namespace. An entity or a comment has none."""
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def content_of(element: Any) -> list[Any]:
    """Its text and its children, in order."""
    content = [element.text or ""]
    for child in element:
        content += [child, child.tail or ""]
    return content


class Tree:
    """Parsed as it is read, and dropped once read: whole, it can take 30 times the file's size."""

    def __init__(self, utf8: bytes) -> None:
        from lxml import etree

        self._parser = _parser(etree.XMLPullParser, events=("start", "end"), encoding="utf-8")
        self._utf8 = utf8
        self._parsed = 0  # bytes
        self._open: set[Any] = set()  # elements whose end is still to come
        self.root: Any = None
        while self.root is None:
            self._parse_more()

    def whole(self, element: Any) -> Any:
        while element in self._open:
            self._parse_more()
        return element

    def finish(self) -> None:
        """Raises if anything is wrong after the root's end, such as a second root."""
        while self._parsed < len(self._utf8):
            self._parse_more()

    def content_of(self, element: Any) -> Iterator[Any]:
        """Its text and its children, in order. Only a `whole` element can be read twice."""
        return self._arriving(element) if element in self._open else iter(content_of(element))

    def _arriving(self, element: Any) -> Iterator[Any]:
        child = self._awaited(lambda: next(iter(element), None), element)
        yield element.text or ""
        while child is not None:
            yield child
            following = self._awaited(child.getnext, element)
            yield child.tail or ""
            if child.getprevious() is not None:  # one stays, for the next to look back at
                del element[0]
            child = following

    def _awaited(self, find: Callable[[], Any], parent: Any) -> Any:
        while find() is None and parent in self._open:
            self._parse_more()
        return find()

    def _parse_more(self) -> None:
        self._parser.feed(self._utf8[self._parsed : self._parsed + CHUNK])
        self._parsed += CHUNK
        if self._parsed >= len(self._utf8):
            self._parser.close()  # raises if the file was cut short
        for event, element in self._parser.read_events():
            if self.root is None:
                self.root = element
            if event == "start":
                self._open.add(element)
            else:
                self._open.discard(element)
