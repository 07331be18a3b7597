"""The columns and sheets of a table, for someone who is to choose among them.

Each format finds them in its own way, and names them all when asked for one that is not there.
"""

from dataclasses import replace

from ..errors import NotAmongError, WordfreqError
from .formats.registry import open_documents
from .options import ReadOptions
from .raw.archives import unpack
from .raw.blob import File, open_file

_NOT_THERE = "1000000"  # a number, since a name would make the first row a header


def columns_in(file: File, options: ReadOptions) -> list[str]:
    return _choices(file, replace(options, text_column=_NOT_THERE, format="auto"))


def sheets_in(file: File) -> list[str]:
    return _choices(file, ReadOptions(sheet=_NOT_THERE, format="text"))


def _choices(file: File, options: ReadOptions) -> list[str]:
    try:
        with open_file(file) as blob:
            for member in unpack(blob):
                with open_documents(member, options) as opened:
                    next(iter(opened.documents), None)
                break
    except NotAmongError as error:
        return list(error.choices)
    except WordfreqError:  # reading it will say what is wrong
        pass
    return []
