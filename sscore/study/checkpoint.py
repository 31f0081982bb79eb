"""The finished part of a study, kept in one JSON file so that an interrupted run can go on."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from sscore._version import __version__
from sscore.common.errors import DataError, located
from sscore.common.files import write_atomically
from sscore.common.formats import Format
from sscore.study.files import read_text
from sscore.study.settings import read_settings
from sscore.study.tally import Figure, Ledger, Moments, Tally

_KIND = "stress-strength study checkpoint"
_DAMAGED = (
    "{path} is not a study checkpoint, or it is damaged. It was left as it is; name another file, or remove "
    "this one."
)
FORMAT = Format(
    "format",
    newer="The checkpoint {path} was written by a newer release. Upgrade to resume it.",
    damaged=_DAMAGED,
    # Format 1 came before the corrected default interval. Only the study can tell which cells that changes.
    migrations=[lambda old: old | {"redone": None}],
)


class Checkpoint:
    """A file that belongs to one study: every setting but the title must match.

    Attributes
    ----------
    versions : list of str
        The releases of the package that have contributed chunks.
    redone : list of int, or None
        The cells, from 1, whose chunks were dropped because a method was corrected. None after loading a
        file in which they are yet to be found.
    """

    def __init__(self, path: Path, settings: Mapping[str, Any]) -> None:
        self.path, self.versions = path, [__version__]
        self.redone: list[int] | None = []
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
        content: dict[str, Any] = {
            "kind": _KIND,
            "format": FORMAT.latest,
            "versions": self.versions,
            "study": self.settings,
        }
        content["redone"] = self.redone
        write_atomically(self.path, json.dumps({**content, "sha256": _digest(cells), "cells": cells}) + "\n")

    def load(self, cells: int) -> list[Ledger] | None:
        """What is finished of each cell, or None if there is no file yet."""
        if not self.path.exists():
            return None
        text = read_text(self.path)
        try:
            content = json.loads(text)
            if content["kind"] != _KIND:
                raise ValueError
            # The checksum is of the cells as they were written, before any migration.
            intact = content.get("sha256") == _digest(content.get("cells"))
            content = FORMAT.upgrade(content, path=self.path)
            self._require_same_study(content["study"])
            ledgers = [self._ledger(cell) for cell in content["cells"]]
            if len(ledgers) != cells or not intact:
                raise ValueError
            self.versions = list(dict.fromkeys([*map(str, content["versions"]), __version__]))
            self.redone = None if content["redone"] is None else list(map(int, content["redone"]))
        except DataError:
            raise
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            raise DataError(_DAMAGED.format(path=self.path)) from None
        return ledgers

    def _require_same_study(self, stored: Mapping[str, Any]) -> None:
        # Read as a study is, so that it gains the settings that were added since it was written.
        with located(f"The checkpoint {self.path} cannot be resumed"):
            theirs = read_settings(stored)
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
