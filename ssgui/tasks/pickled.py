"""How one job hands an object of the library's to another, without the window touching it."""

import os
import pickle
import tempfile
import weakref
from contextlib import suppress
from typing import Any, Self

#: The variable that gives a worker the window's private folder. Only workers have it.
FOLDER = "SSGUI_PICKLES"


class Pickled:
    """The name of a file that holds a pickle. The file goes when the window lets go of this.

    An outcome can hold millions of draws, and merely to copy those through the window would stall it.
    """

    def __init__(self, path: str) -> None:
        self._path = path
        if FOLDER not in os.environ:
            weakref.finalize(self, _remove, path)

    @classmethod
    def of(cls, value: object) -> Self:
        """Wrap a value."""
        handle, path = tempfile.mkstemp(dir=os.environ.get(FOLDER))
        with os.fdopen(handle, "wb") as file:
            pickle.dump(value, file, pickle.HIGHEST_PROTOCOL)
        return cls(path)

    def open(self) -> Any:
        """Return a fresh copy of the value."""
        with open(self._path, "rb") as file:
            return pickle.load(file)

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return Pickled, (self._path,)


def _remove(path: str) -> None:
    with suppress(OSError):
        os.unlink(path)
