"""TEI and other XML. The file's own entities are expanded, and nothing is loaded from outside."""

import html
import re
from collections.abc import Iterator
from html.entities import html5
from itertools import islice
from typing import Any

from ...errors import WordfreqError, first_line
from ..options import ReadOptions
from ..raw.blob import Blob
from . import tei
from .annotation import Annotations
from .format import Document, Format
from .html import INLINE, visible_text

_PROLOGUE = r"(?s)\s*+(?:(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*+(?:\[.*?\]\s*)?>)\s*+)*+"
_ROOT = re.compile(_PROLOGUE + r"<(?:\w+:)?([\w.-]+)")
_TEI_ROOTS = ("TEI", "TEI.2", "teiCorpus", "bncDoc")
_TAG_ATTRIBUTES = ("pos", "type", "c5", "ana", "msd")


def parse(content: bytes, encoding: str | None = None) -> Any:
    from lxml import etree

    class Nothing(etree.Resolver):  # type: ignore[misc]
        """The options below do not stop every version of libxml2 from asking for a DTD."""

        def resolve(self, url: str, public_id: str, context: Any) -> Any:
            return self.resolve_string(" ", context)

    safe = {"resolve_entities": "internal", "no_network": True, "load_dtd": False}
    bare = {"remove_comments": True, "remove_pis": True, "collect_ids": False}
    parser = etree.XMLParser(encoding=encoding, **safe, **bare)
    parser.resolvers.add(Nothing())
    return etree.fromstring(content, parser)


def _root(blob: Blob) -> str:
    found = b"<" in blob.head() and _ROOT.match(blob.head().decode("utf-8-sig", "ignore"))
    return found[1] if found else ""


def _claims_tei(blob: Blob, options: ReadOptions) -> bool:
    return _root(blob) in _TEI_ROOTS


def _claims_xml(blob: Blob, options: ReadOptions) -> bool:
    is_declared = blob.suffix == ".xml" or blob.opening(100).lstrip().startswith("<?xml")
    return is_declared and _root(blob).lower() not in ("", "html")


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    from lxml import etree

    content = _with_common_entities(blob.read_whole().removeprefix(b"\xef\xbb\xbf").lstrip())
    try:
        root = parse(content, "utf-8")
    except etree.XMLSyntaxError as error:
        yield _as_untidy_html(blob, content, first_line(error), options)
        return
    is_tei = tei.name_of(root) in _TEI_ROOTS
    documents = tei.texts_of(root) if is_tei else [root]
    headers = sum(map(_letters, root.iter("{*}teiHeader")))
    if (marked := sum(map(_letters, root.iter("{*}w")))) and 2 * marked > _letters(root) - headers:
        yield from _annotated(blob.name, documents, options)
        return
    for place, document in enumerate(documents, 1):
        text = (tei.text_of if is_tei else _all_text)(document, options.exclude)
        name = f"{blob.name}/document {place}" if documents[1:] else blob.name
        warnings = [] if is_tei else _annotation_warning(blob.name, root)
        yield Document(name, text, tei.metadata_of(document), warnings, is_part=bool(documents[1:]))


def _letters(element: Any) -> int:
    return len("".join("".join(element.itertext()).split()))


def _annotation_warning(name: str, root: Any) -> list[str]:
    kinds = {tei.name_of(element).lower() for element in islice(root.iter(), 5000)}
    return [
        f"{name} has elements such as <{kind}>, and their content was counted as words. Leave "
        "them out with --exclude, or bring it as CoNLL-U."
        for kind in sorted(kinds & {"lemma", "pos", "tag", "token", "folia"})[:1]
    ]


def _with_common_entities(content: bytes) -> bytes:
    """Those such as &eacute;, which older files take from a DTD that is not with them."""
    own = {*re.findall(rb"<!ENTITY\s+(\w+)", content), b"amp", b"lt", b"gt", b"quot", b"apos"}

    def spelt_out(entity: re.Match[bytes]) -> bytes:
        meaning = entity[1] not in own and html5.get(f"{entity[1].decode()};")
        return html.escape(meaning).encode() if meaning else entity[0]

    return re.sub(rb"&(\w{1,31});", spelt_out, content)


def _as_untidy_html(blob: Blob, content: bytes, fault: str, options: ReadOptions) -> Document:
    if (
        re.search(r"(?i)entity '|amplification|entity reference loop", fault)
        or options.needs_annotation
    ):
        raise WordfreqError(
            f"{blob.name} cannot be read as XML ({fault}). Correct it; entities must be defined in "
            "the file itself, and may not multiply without bound."
        )
    warning = (
        f"{blob.name} is not well-formed XML ({fault}), so its tags were only stripped. Notes and "
        "variants were counted, and a tag may have cut a word in two."
    )
    return Document(blob.name, visible_text(content.decode(), options.exclude), warnings=[warning])


def _all_text(root: Any, exclude: tuple[str, ...]) -> str:
    """Of XML whose elements have no known meaning."""
    parts, waiting = [], [root]
    while waiting:
        if isinstance(node := waiting.pop(), str):
            parts.append(node)
        else:
            edge = "" if tei.name_of(node) in INLINE - {"s"} else "\n"
            inner = [
                node.text or "",
                *(part for child in node for part in (child, child.tail or "")),
            ]
            waiting += ["\n"] if tei.name_of(node) in exclude else [edge, *reversed(inner), edge]
    return "".join(parts)


def _annotated(name: str, documents: list[Any], options: ReadOptions) -> Iterator[Document]:
    corpus = Annotations(name, options)
    for document in documents:
        corpus.start_document(tei.metadata_of(document))
        for node in tei.reading(document, options.exclude):
            kind = "" if isinstance(node, str) else tei.name_of(node)
            if kind in ("s", "u"):
                corpus.end_sentence()
            elif kind == "w" and not any(map(_letters, node.iterdescendants("{*}w"))):
                word = tei.text_of(node, options.exclude) if len(node) else node.text or ""
                tags = (
                    tag for key in _TAG_ATTRIBUTES for tag in re.split("[#|= ]", node.get(key, ""))
                )
                corpus.add(" ".join(word.split()), node.get("lemma") or node.get("hw", ""), tags)
        yield from corpus.ready()
    yield from corpus.rest()


TEI = Format("tei", "TEI", _claims_tei, _read, options=("exclude",))
XML = Format("xml", "XML", _claims_xml, _read, options=("exclude",))
