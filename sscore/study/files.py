"""Reading and writing a study's text files, with errors that a user can act on."""

import os
from pathlib import Path

from sscore.common.errors import DataError
from sscore.common.files import write_atomically
from sscore.common.limits import MAX_FILE_BYTES


def read_text(path: Path) -> str:
    """The content of a UTF-8 file."""
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise DataError(f"{path} is past the limit of {MAX_FILE_BYTES // 10**6} MB.")
        return path.read_text(encoding="utf-8-sig")
    except OSError as error:
        raise DataError(f"{path} cannot be read: {error.strerror}.") from None
    except UnicodeDecodeError:
        raise DataError(f"{path} is not text in UTF-8.") from None


def saved(text: str, path: str | os.PathLike[str] | None) -> str:
    """Return ``text``, and write it to ``path`` if one is given."""
    if path is not None:
        write_atomically(path, text)
    return text
