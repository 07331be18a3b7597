"""Plain running text: whatever no other format claims."""

from collections.abc import Iterator

from ..options import ReadOptions
from ..raw.blob import Blob
from .format import Document, Format


def _read(blob: Blob, options: ReadOptions) -> Iterator[Document]:
    yield Document(blob.name, blob)


TEXT = Format("text", "plain text", lambda blob, options: True, _read)
