"""Keeping users' text as text in LaTeX and in spreadsheets."""

import re

_LATEX = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        # After a row's end, LaTeX would take these as arguments of the line break.
        "[": "{[}",
        "*": "{*}",
        "\n": " ",
        "\r": " ",
        "−": "$-$",
        "≤": r"$\leq$",
        "≥": r"$\geq$",
    }
)
_NUMBER = re.compile(r"[+-]?((\d+\.?\d*|\.\d+)([eE][+-]?\d+)?|inf)")


def latex_text(text: str) -> str:
    """Return LaTeX that prints ``text`` as typed."""
    return text.translate(_LATEX)


def spreadsheet_text(text: str) -> str:
    """Return a CSV cell that a spreadsheet will not run: a formula gets a leading apostrophe."""
    risky = text.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(text)
    return f"'{text}" if risky else text
