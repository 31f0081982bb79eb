"""Running the command line in the test's own process."""

import contextlib
import io
import json
import shlex
from typing import NamedTuple

from sscore.cli import main


class Done(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def text(self):
        """The standard output with its wrapping and alignment undone."""
        return " ".join(self.out.split())

    @property
    def json(self):
        def refuse(constant):
            raise AssertionError(f"{constant} is not JSON")

        return json.loads(self.out, parse_constant=refuse)


def sscore(line, *more):
    """Run ``sscore`` with the words of ``line``, then ``more``, each as one argument."""
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        try:
            main([*shlex.split(line), *map(str, more)])
        except SystemExit as stop:
            return Done(stop.code, out.getvalue(), err.getvalue())
