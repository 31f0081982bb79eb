"""Reading and writing a study's text files, with errors that a user can act on."""

import os
from contextlib import suppress
from pathlib import Path

from sscore.errors import DataError
from sscore.limits import MAX_FILE_BYTES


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


def write_text(path: Path, text: str) -> None:
    """Replace a file in one step, so that a crash leaves the old content or the new."""
    draft = path.parent / f".{path.name}.{os.getpid()}.tmp"
    try:
        with draft.open("w", encoding="utf-8", newline="") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise DataError(f"{path} cannot be written: {error.strerror}.") from None
    finally:
        with suppress(OSError):
            draft.unlink()
