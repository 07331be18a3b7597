"""From bytes in any encoding to UTF-8. The user names the encoding, or else chardet does."""

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from io import IncrementalNewlineDecoder

from ... import limits
from ...errors import NoTextError, WordfreqError
from .blob import CHUNK, Blob, spool

# chardet is shown this much of a file, so that a very long one is never held whole.
EXAMINED_BYTES = 4 * limits.MB
# Those of today's web, and the older ones in which texts are still found. With all that chardet
# knows, a paragraph in Windows-1252 can pass for a rare code page.
_CANDIDATES = """
    ascii utf-8 utf-8-sig utf-16 utf-16-be utf-16-le utf-32 utf-32-be utf-32-le
    cp874 cp1250 cp1251 cp1252 cp1253 cp1254 cp1255 cp1256 cp1257 cp1258 koi8-r koi8-u
    big5hkscs cp932 cp949 euc_jis_2004 euc_kr gb18030 iso2022_jp_2 shift_jis_2004
    iso8859-1 iso8859-2 iso8859-5 iso8859-6 iso8859-7 iso8859-8 iso8859-9 iso8859-13 iso8859-15
    mac-roman cp850 cp866
""".split()
# A page or XML file may declare any other.
_DECLARATION = re.compile(rb"(?i)charset\s*=|encoding\s*=")
# A page that declares Latin-1 or Latin-5 may hold Windows' further characters, as browsers know.
# chardet's own prefer_superset also swaps ISO-8859-2 and -5, and that garbles their letters.
_SUPERSETS = {"iso8859-1": "cp1252", "iso8859-9": "cp1254"}
# chardet gives these names, with no byte order in them, only for a byte-order mark.
_MARKED = ("utf-16", "utf-32")
# Pictures, programs, sounds and fonts open with these, but so does a table headed BMI.
_MARKS_IN_LETTERS = (b"BM", b"MZ", b"ID3", b"OTTO")
_OLD_MAC_LINE_END = re.compile(rb"\r[^\r\n]")


@dataclass(frozen=True)
class Encoding:
    name: str
    warning: str | None = None


@contextmanager
def as_utf8(blob: Blob, chosen: str | None = None) -> Iterator[tuple[Blob, Encoding]]:
    """The same text in UTF-8, with lines that end in LF or CRLF."""
    if not blob.size:
        raise NoTextError(f"{blob.name} is empty. Check that it was saved or copied whole.")
    encoding = Encoding(chosen) if chosen else _detected(blob)
    if encoding.name == "utf-8" and not _OLD_MAC_LINE_END.search(blob.head()):
        _require_utf8(blob)
        yield blob, encoding
    else:
        with spool(blob.name, _transcoded(blob, encoding.name)) as text:
            yield text, encoding


def is_text_encoding(name: str) -> bool:
    """Python also has codecs such as hex and punycode, in which no file of text is saved."""
    try:
        b"\0\0\0\0".decode(name, "ignore")
        return codecs.lookup(name).name not in ("unicode-escape", "raw-unicode-escape", "punycode")
    except (LookupError, ValueError):
        return False


def _detected(blob: Blob) -> Encoding:
    import chardet

    sample = _sample_of(blob)
    answer = chardet.detect(
        sample,
        max_bytes=EXAMINED_BYTES,
        include_encodings=None if _DECLARATION.search(sample, 0, 1024) else _CANDIDATES,
        prefer_superset=False,
        compat_names=False,
    )
    name = answer["encoding"]
    if name is None:
        raise NoTextError(
            f"{blob.name} is {_kind_of_file(answer['mime_type'])}. Bring plain text, DOCX, CSV or "
            "xlsx; if it is text, name its --encoding."
        )
    name = _SUPERSETS.get(name, name)
    # ASCII is recorded as utf-8, even if it declares another encoding that reads it alike.
    is_ascii = sample.isascii() and sample.decode(name, "replace") == sample.decode("ascii")
    if is_ascii or name in ("utf-8", "utf-8-sig"):
        return Encoding("utf-8")
    if name in _MARKED:
        return Encoding(name)
    warning = f"{blob.name} is not UTF-8; {name} was guessed. --encoding overrides that."
    return Encoding(name, warning)


def _sample_of(blob: Blob) -> bytes:
    """What chardet is shown. ASCII tells it nothing, so a long opening of that is passed over."""
    start = 0
    if blob.size > EXAMINED_BYTES:
        telling = (place for place, chunk in enumerate(blob.chunks()) if not chunk.isascii())
        start = next(telling, 0) * CHUNK
    # The byte beyond the limit tells chardet that the file goes on.
    sample = blob.read(start, start + EXAMINED_BYTES + 1)
    return b"\n" + sample if sample.startswith(_MARKS_IN_LETTERS) else sample


def _kind_of_file(mime_type: str | None) -> str:
    if mime_type is None or mime_type == "application/octet-stream":
        return "a binary file, or full of control codes such as terminal colours"
    family, _, kind = mime_type.partition("/")
    if family == "image" and kind.isalpha():
        return f"a {kind.upper()} picture"
    return f"a binary file ({mime_type})"


def _require_utf8(blob: Blob) -> None:
    """A file in UTF-8 needs no copy, but every byte of it must be valid."""
    for _ in _decoded(blob, "utf-8"):
        pass


def _transcoded(blob: Blob, encoding: str) -> Iterator[bytes]:
    newlines = IncrementalNewlineDecoder(None, translate=True)
    for text in _decoded(blob, encoding):
        # UTF-7 can spell half a character, which UTF-8 cannot.
        yield newlines.decode(text).encode(errors="replace")
    yield newlines.decode("", final=True).encode()


def _decoded(blob: Blob, encoding: str) -> Iterator[str]:
    decoder = codecs.getincrementaldecoder(encoding)()
    done = 0
    for chunk in blob.chunks():
        done += len(chunk)
        try:
            yield decoder.decode(chunk, final=done >= blob.size)
        except UnicodeError as error:
            where = ""
            if isinstance(error, UnicodeDecodeError):
                offset = done - len(error.object) + error.start
                where = f" on line {1 + blob.count_line_ends(0, offset):,}"
            raise WordfreqError(
                f"{blob.name} is not valid {encoding}{where}. "
                "Check that it is whole, or name its --encoding."
            ) from error
