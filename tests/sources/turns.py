"""What a reader gives when it is asked for speakers, before their turns are joined."""

from wordfreq_bayes.sources.formats.format import Annotated
from wordfreq_bayes.sources.formats.registry import FORMATS
from wordfreq_bayes.sources.options import ReadOptions
from wordfreq_bayes.sources.raw.blob import Blob


def turns_of(path, **options):
    """Each document's speaker, or None if it is no turn, and its words."""
    blob = Blob.of(path.name, path.read_bytes())
    asked = ReadOptions(split="speaker", **options)
    reader = next(kind for kind in FORMATS if kind.claims(blob, asked))
    return [
        (document.metadata.get("speaker") if document.is_part else None, _words(document.content))
        for document in reader.read(blob, asked)
    ]


def _words(content):
    text = " ".join(content.tokens) if isinstance(content, Annotated) else content
    return " ".join(text.split())
