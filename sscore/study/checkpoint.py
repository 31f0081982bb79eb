"""The finished part of a study, kept in one JSON file so that an interrupted run can go on."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from sscore._version import __version__
from sscore.common.errors import DataError
from sscore.common.files import write_atomically
from sscore.study.files import read_text
from sscore.study.tally import Figure, Ledger, Moments, Tally

_KIND = "stress-strength study checkpoint"
FORMAT = 1


class Checkpoint:
    """A file that belongs to one study: every setting but the title must match.

    Attributes
    ----------
    versions : list of str
        The releases of the package that have contributed chunks.
    """

    def __init__(self, path: Path, settings: Mapping[str, Any]) -> None:
        self.path, self.versions = path, [__version__]
        # Through JSON and back, so that it compares equal to what is read.
        self.settings = json.loads(json.dumps({**settings, "title": ""}, default=repr))

    def save(self, ledgers: Sequence[Ledger]) -> None:
        """Replace the file in one step."""
        cells = [
            {
                "chunk_size": ledger.chunk_size,
                "joined": ledger.joined,
                "total": _rows(ledger.total),
                "waiting": {str(chunk): _rows(tally) for chunk, tally in ledger.waiting.items()},
            }
            for ledger in ledgers
        ]
        content = {"kind": _KIND, "format": FORMAT, "versions": self.versions, "study": self.settings}
        write_atomically(self.path, json.dumps({**content, "sha256": _digest(cells), "cells": cells}) + "\n")

    def load(self, cells: int) -> list[Ledger] | None:
        """What is finished of each cell, or None if there is no file yet."""
        if not self.path.exists():
            return None
        text = read_text(self.path)
        try:
            content = json.loads(text)
            self._check(content)
            ledgers = [self._ledger(cell) for cell in content["cells"]]
            if len(ledgers) != cells or content["sha256"] != _digest(content["cells"]):
                raise ValueError
            self.versions = list(dict.fromkeys([*map(str, content["versions"]), __version__]))
        except DataError:
            raise
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            raise DataError(
                f"{self.path} is not a study checkpoint, or it is damaged. It was left as it is; "
                "name another file, or remove this one."
            ) from None
        return ledgers

    def _check(self, content: Mapping[str, Any]) -> None:
        if content["kind"] != _KIND:
            raise ValueError
        if content["format"] > FORMAT:
            raise DataError(
                f"The checkpoint {self.path} was written by a newer release. Upgrade to resume it."
            )
        theirs = content["study"]
        # Compared as text, since the order of a grid's axes decides the order of its cells.
        changed = [
            key
            for key in {**self.settings, **theirs}
            if json.dumps(self.settings.get(key)) != json.dumps(theirs.get(key))
        ]
        if changed:
            raise DataError(
                f"The checkpoint {self.path} belongs to a different study: it differs in "
                f"{', '.join(changed)}. It was left as it is; name another file, or remove this one."
            )

    def _ledger(self, cell: Mapping[str, Any]) -> Ledger:
        ledger = Ledger(self.settings["replications"], int(cell["chunk_size"]))
        ledger.joined, ledger.total = int(cell["joined"]), _tally(cell["total"])
        ledger.waiting = {int(chunk): _tally(rows) for chunk, rows in cell["waiting"].items()}
        if ledger.chunk_size < 1 or not 0 <= ledger.joined <= ledger.chunks:
            raise ValueError
        return ledger


def _digest(cells: object) -> str:
    return hashlib.sha256(json.dumps(cells).encode()).hexdigest()


def _rows(tally: Tally) -> list[list[Any]]:
    return [[*figure, *moments] for figure, moments in tally.items()]


def _tally(rows: Sequence[Sequence[Any]]) -> Tally:
    return {Figure(*row[:4]): Moments(int(row[4]), float(row[5]), float(row[6])) for row in rows}
