"""Keeping numbers whole when text is wrapped."""

import re

_SPACED = re.compile(r"\b[Rp] = (1 - )?|\b1 - (?=\d)")


def unbroken(text: str) -> str:
    """Put no-break spaces in "R = 0.5" and "1 - 1e-09", which mislead when they are split across lines."""
    return _SPACED.sub(lambda match: match[0].replace(" ", "\N{NO-BREAK SPACE}"), text)
