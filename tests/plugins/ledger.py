"""A toy format: after the line LEDGER, each line is a title, a colon and a text."""

from wordfreq_bayes.sources.formats.format import Document, Format


def claims(blob, options):
    return blob.head().lstrip(b"\xef\xbb\xbf").startswith(b"LEDGER")


def read(blob, options):
    for line in blob.read_whole().decode().splitlines()[1:]:
        title, _, text = line.partition(":")
        yield Document(f"{blob.name}/{title}", text, metadata={"title": title})


LEDGER = Format("ledger", "a ledger", claims, read)
