"""TEI and other XML. The file's own entities are expanded, and nothing is loaded from outside."""

import codecs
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
_ANNOTATION_ELEMENTS = {"lemma", "pos", "tag", "token", "folia"}
_INLINE = INLINE - {"s"}  # outside HTML, an <s> is a sentence
_ENTITY_FAULT = re.compile(r"(?i)entity '|amplification|entity reference loop")


def parse(content: bytes, encoding: str | None = None) -> Any:
    from lxml import etree

    class Nothing(etree.Resolver):  # type: ignore[misc]
        """The options below do not stop every version of libxml2 from asking for a DTD."""

        def resolve(self, url: str, public_id: str, context: Any) -> Any:
            return self.resolve_string(" ", context)

    parser = etree.XMLParser(
        encoding=encoding,
        resolve_entities="internal",
        no_network=True,
        load_dtd=False,
        remove_comments=True,
        remove_pis=True,
        collect_ids=False,
    )
    parser.resolvers.add(Nothing())
    return etree.fromstring(content, parser)


def _root_name(blob: Blob) -> str:
    head = blob.head()
    if b"<" not in head:
        return ""
    root = _ROOT.match(head.decode("utf-8-sig", "ignore"))
    return root[1] if root else ""


def _claims_tei(blob: Blob, options: ReadOptions) -> bool:
    return _root_name(blob) in _TEI_ROOTS


def _claims_xml(blob: Blob, options: ReadOptions) -> bool:
    is_declared = blob.suffix == ".xml" or blob.opening(100).lstrip().startswith("<?xml")
    return is_declared and _root_name(blob).lower() not in ("", "html")


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    from lxml import etree

    content = _with_common_entities(blob.read_whole().removeprefix(codecs.BOM_UTF8).lstrip())
    try:
        root = parse(content, "utf-8")
    except etree.XMLSyntaxError as error:
        yield _as_untidy_html(blob, content, first_line(error), options)
        return
    is_tei = tei.name_of(root) in _TEI_ROOTS
    documents = tei.texts_of(root) if is_tei else [root]
    if _is_mostly_marked_words(root):
        yield from _annotated(blob.name, documents, options)
    elif is_tei:
        are_several = len(documents) > 1
        for place, document in enumerate(documents, 1):
            yield Document(
                name=f"{blob.name}/document {place}" if are_several else blob.name,
                content=tei.text_of(document, options.exclude),
                metadata=tei.metadata_of(document),
                is_part=are_several,
            )
    else:
        yield Document(
            name=blob.name,
            content=_all_text(root, options.exclude),
            metadata=tei.metadata_of(root),
            warnings=_annotation_warnings(blob.name, root),
        )


def _is_mostly_marked_words(root: Any) -> bool:
    in_words = sum(map(_letters, root.iter("{*}w")))
    if not in_words:
        return False
    in_headers = sum(map(_letters, root.iter("{*}teiHeader")))
    return in_words > (_letters(root) - in_headers) / 2


def _letters(element: Any) -> int:
    """How many characters it holds that are not white space."""
    words = "".join(element.itertext()).split()
    return sum(map(len, words))


def _annotation_warnings(name: str, root: Any) -> list[str]:
    first_elements = {tei.name_of(element).lower() for element in islice(root.iter(), 5000)}
    annotations = first_elements & _ANNOTATION_ELEMENTS
    if not annotations:
        return []
    return [
        f"{name} has elements such as <{min(annotations)}>, and their content was counted as "
        "words. Leave them out with --exclude, or bring it as CoNLL-U."
    ]


def _with_common_entities(content: bytes) -> bytes:
    """Spell out entities such as &eacute;, which older files take from a DTD that is missing."""
    defined = {*re.findall(rb"<!ENTITY\s+(\w+)", content), b"amp", b"lt", b"gt", b"quot", b"apos"}

    def spelt_out(entity: re.Match[bytes]) -> bytes:
        meaning = html5.get(f"{entity[1].decode()};")
        if entity[1] in defined or not meaning:
            return entity[0]
        return html.escape(meaning).encode()

    return re.sub(rb"&(\w{1,31});", spelt_out, content)


def _as_untidy_html(blob: Blob, content: bytes, fault: str, options: ReadOptions) -> Document:
    if _ENTITY_FAULT.search(fault) or options.needs_annotation:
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
    """The text of XML whose elements have no known meaning."""
    parts = []
    waiting = [root]
    while waiting:
        node = waiting.pop()
        if isinstance(node, str):
            parts.append(node)
        elif tei.name_of(node) in exclude:
            parts.append("\n")
        else:
            edge = "" if tei.name_of(node) in _INLINE else "\n"
            waiting += [edge, *reversed(tei.content_of(node)), edge]
    return "".join(parts)


def _annotated(name: str, documents: list[Any], options: ReadOptions) -> Iterator[Document]:
    corpus = Annotations(name, options)
    for document in documents:
        corpus.start_document(tei.metadata_of(document))
        for node in tei.reading(document, options.exclude):
            if isinstance(node, str):
                continue
            kind = tei.name_of(node)
            if kind in ("s", "u"):
                corpus.end_sentence()
            elif kind == "w":
                _add_word(corpus, node)
        yield from corpus.ready()
    yield from corpus.rest()


def _add_word(corpus: Annotations, element: Any) -> None:
    if len(element) == 0:
        spelling = element.text or ""
    elif any(map(_letters, element.iterdescendants("{*}w"))):
        return  # the words inside it are counted
    else:
        spelling = tei.text_of(element, corpus.options.exclude)
    lemma = element.get("lemma") or element.get("hw", "")
    tags = (tag for key in _TAG_ATTRIBUTES for tag in re.split("[#|= ]", element.get(key, "")))
    corpus.add(" ".join(spelling.split()), lemma, tags)


TEI = Format("tei", "TEI", _claims_tei, _read, options=("exclude",))
XML = Format("xml", "XML", _claims_xml, _read, options=("exclude",))
