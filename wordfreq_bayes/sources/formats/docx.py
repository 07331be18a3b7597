"""The running text of a Word document."""

from collections.abc import Iterator

from ..options import ReadOptions
from ..raw.archives import document_parts
from ..raw.blob import Blob
from .format import Document, Format, parsing

_WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"


def _claims(blob: Blob, options: ReadOptions) -> bool:
    return "word/document.xml" in document_parts(blob)


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    import docx

    with parsing(blob, "docx"), blob.open() as file:
        body = docx.Document(file).element.body
        if body is None:
            raise ValueError("it has no body")
    # Walked by element: the library's own paragraphs miss tables, text boxes and insertions.
    for twin in list(body.iter("{*}Fallback", f"{_WORD}moveFrom")):
        twin.clear()
    marks = {"p": "\n\n", "br": "\n", "cr": "\n", "tab": " ", "noBreakHyphen": "-"}
    elements = body.iter(f"{_WORD}t", *(_WORD + name for name in marks))
    text = "".join(marks.get(e.tag.removeprefix(_WORD), e.text or "") for e in elements)
    yield Document(blob.name, text)


DOCX = Format("docx", "DOCX", _claims, _read, binary=True)
