"""The documents of TEI and other XML."""

import codecs
import html
import re
from collections.abc import Iterator
from dataclasses import replace
from html.entities import html5
from itertools import groupby
from operator import itemgetter
from typing import Any

from ...errors import NoTextError, WordfreqError, first_line
from ..options import ReadOptions
from ..raw.blob import Blob
from . import other_xml, tei
from .annotation import Annotations
from .format import Document, Format
from .html import visible_text
from .tei_words import add_element, is_mostly_marked_words
from .xml_tree import Tree, name_of

_PROLOGUE = r"(?s)\s*+(?:(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*+(?:\[.*?\]\s*)?>)\s*+)*+"
_ROOT = re.compile(_PROLOGUE + r"<(?:\w+:)?([\w.-]+)")
_ENTITY_FAULT = re.compile(r"(?i)entity '|amplification|entity reference loop")


def _root_name(blob: Blob) -> str:
    head = blob.head()
    if b"<" not in head:
        return ""
    root = _ROOT.match(head.decode("utf-8-sig", "ignore"))
    return root[1] if root else ""


def _claims_tei(blob: Blob, options: ReadOptions) -> bool:
    return _root_name(blob) in tei.ROOTS


def _claims_xml(blob: Blob, options: ReadOptions) -> bool:
    is_declared = blob.suffix == ".xml" or blob.opening(100).lstrip().startswith("<?xml")
    return is_declared and _root_name(blob).lower() not in ("", "html")


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    from lxml import etree

    content = _with_common_entities(blob.read_whole().removeprefix(codecs.BOM_UTF8).lstrip())
    try:
        documents = _documents(blob.name, content, options)
    except etree.XMLSyntaxError as error:
        documents = [_as_untidy_html(blob, content, first_line(error), options)]
    yield from documents


def _documents(name: str, content: bytes, options: ReadOptions) -> list[Document]:
    by_words = is_mostly_marked_words(content)
    tree = Tree(content)
    if not by_words and name_of(tree.root) not in tei.ROOTS:
        tree.finish()
        return _other_xml(name, tree.root, options)
    reading = tei.Reading(tree, options.exclude, by_words, by_speaker=options.split == "speaker")
    documents = _annotated(name, reading, options) if by_words else _running_texts(name, reading)
    tree.finish()
    if reading.by_speaker:
        documents = [document for document in documents if "speaker" in document.metadata]
        if not any(turn.metadata["speaker"] for turn in documents):
            return _documents(name, content, replace(options, split=None))
    warnings = []
    if reading.has_stage_directions and "sp" in reading.names:
        warnings.append(_stage_warning(name, "stage"))
    return _with_warnings(name, documents, warnings, "include" in reading.names)


def _running_texts(name: str, reading: tei.Reading) -> list[Document]:
    documents: list[Document] = []
    for passage, parts in groupby(reading.of([reading.tree.root]), itemgetter(0)):
        if text := tei.joined(part for _, part in parts):
            part_name = f"{name}/document {len(documents) + 1}"
            documents.append(Document(part_name, text, passage.metadata, is_part=True))
    if len(documents) == 1 and not reading.by_speaker:
        return [replace(documents[0], name=name, is_part=False)]
    return documents


def _annotated(name: str, reading: tei.Reading, options: ReadOptions) -> list[Document]:
    corpus = Annotations(name, options)
    for passage, nodes in groupby(reading.of([reading.tree.root]), itemgetter(0)):
        corpus.start_document(passage.metadata)
        for _, node in nodes:
            if not isinstance(node, str):
                add_element(corpus, node, reading)
    return list(corpus.rest())


def _other_xml(name: str, root: Any, options: ReadOptions) -> list[Document]:
    header = root.find("{*}teiHeader")
    metadata = {} if header is None else tei.metadata_of(header)
    warnings = other_xml.annotation_warnings(name, root)
    names = set(map(name_of, root.iter())).difference(options.exclude)
    if options.split == "speaker" and (speeches := other_xml.speeches_in(root, options.exclude)):
        documents = [
            Document(name, said, metadata | {"speaker": speaker}, is_part=True)
            for speaker, said in speeches
        ]
    else:
        documents = [Document(name, other_xml.text_of(root, options.exclude), metadata)]
        if "speaker" in map(str.lower, names) and (stage := names.intersection(other_xml.STAGE)):
            warnings.append(_stage_warning(name, min(stage)))
    has_inclusions = root.find(".//{http://www.w3.org/2001/XInclude}include") is not None
    return _with_warnings(name, documents, warnings, has_inclusions)


def _stage_warning(name: str, element: str) -> str:
    return (
        f"The stage directions of {name} were counted. --exclude {element} leaves them out, and "
        "--split speaker counts only what each character says."
    )


def _with_warnings(
    name: str, documents: list[Document], warnings: list[str], has_inclusions: bool
) -> list[Document]:
    first, *others = documents or [Document(name, "")]
    if has_inclusions:
        not_followed = (
            f"{name} includes other files by XInclude, which is not followed. Name them as "
            "sources, or join them first with xmllint --xinclude."
        )
        if not others and isinstance(first.content, str) and not first.content.strip():
            raise NoTextError(not_followed)
        warnings = [*warnings, not_followed]
    return [replace(first, warnings=warnings), *others]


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
    if _ENTITY_FAULT.search(fault):
        raise WordfreqError(
            f"{blob.name} cannot be read as XML ({fault}). Correct it; entities must be defined in "
            "the file itself, and may not multiply without bound."
        )
    has_speeches = bool(re.search(rb"(?i)<(?:sp|u|speech)[\s>]", content))
    if options.needs_annotation or (options.split and has_speeches):
        raise WordfreqError(f"{blob.name} cannot be read as XML ({fault}). Correct it first.")
    warning = (
        f"{blob.name} is not well-formed XML ({fault}), so its tags were only stripped. Notes and "
        "variants were counted, and a tag may have cut a word in two."
    )
    unlabelled = re.sub(r"(?i)<speaker>[^<]{1,60}</speaker>", " ", content.decode())
    return Document(blob.name, visible_text(unlabelled, options.exclude), warnings=[warning])


TEI = Format("tei", "TEI", _claims_tei, _read, options=("exclude",))
XML = Format("xml", "XML", _claims_xml, _read, options=("exclude",))
