"""Censoring schemes as text: ``type2:30``, ``type1:30:500``, ``progressive:2,0*9,3``.

Data files and study files use the same text. It follows from what each of `SCHEMES` declares.
"""

from collections.abc import Iterable
from typing import Any

from sscore.censoring import SCHEMES, JointDesign, Scheme
from sscore.censoring.rule import Rule
from sscore.censoring.settings import Setting
from sscore.common.errors import DataError, NotApplicableError, located
from sscore.reading.cells import parse_cell
from sscore.reading.messages import listed, quoted
from sscore.reading.names import key


def split_scheme(text: str) -> tuple[type[Scheme | JointDesign], list[str]]:
    """Return the kind of scheme that a text names, and its settings."""
    name, *settings = (part.strip() for part in text.split(":"))
    letters = key(name).replace(" ", "")
    for kind, rule in SCHEMES.items():
        if letters in (kind.replace("_", ""), *rule.aliases):
            return rule, settings
    raise DataError(f"there is no scheme named {quoted(name)}. The schemes are {listed(SCHEMES)}.")


def usage(rule: type[Rule], *, beside_data: bool = False) -> str:
    """Show how a kind of scheme is written, such as ``type1:N:LIMIT``."""
    names = rule.setting_names[:-1] if beside_data and rule.counts_failures else rule.setting_names
    return ":".join([rule.kind, *map(str.upper, names)])


def examples() -> str:
    """The schemes' examples for the command line's help, bare names first."""
    texts = [f"`{rule.example}`" for rule in SCHEMES.values() if rule.example]
    return ", ".join(sorted(texts, key=lambda text: ":" in text))


def parse_scheme(text: str, *, failures: int | None = None) -> Scheme | JointDesign:
    """Return the scheme of one sample, or the design of a joint test, that a text describes.

    Parameters
    ----------
    text : str
        A kind and its settings, separated by colons, such as ``"type2:30:20"``.
    failures : int, optional
        The number of failures in the data, for a text that leaves it out (``"type2:30"``).
    """
    rule, settings = split_scheme(text)
    with located(f"scheme {quoted(text)}"):
        if not rule.settings:
            raise DataError("it takes no settings; the rows of the data say where units were withdrawn.")
        if rule.counts_failures and failures is not None and len(settings) == len(rule.settings) - 1:
            settings.append(str(failures))
        if len(settings) != len(rule.settings):
            raise DataError(f"write it as {usage(rule, beside_data=failures is not None)}.")
        return rule(*map(_read, rule.settings.values(), settings))


def format_scheme(scheme: Rule) -> str:
    """Return the text from which `parse_scheme` builds this scheme again, or "right"."""
    if type(scheme) not in SCHEMES.values():
        raise NotApplicableError(
            f"{type(scheme).__name__} has no text form. For one sample of a joint test, give the whole test."
        )
    return scheme_text(type(scheme), scheme.values.values())


def scheme_text(rule: type[Rule], values: Iterable[Any]) -> str:
    """Write a kind of scheme with the values of its first settings."""
    settings = zip(rule.settings.values(), values, strict=False)
    return ":".join([rule.kind, *(setting.write(value) for setting, value in settings)])


def _read(setting: Setting, text: str) -> str | float:
    if setting.type == "list":
        return text
    with located(setting.name):
        if "," in text:
            raise DataError(f"write {quoted(text)} without a comma; the decimal mark in a scheme is a point.")
        value, censored = parse_cell(text, ".")
        if censored:
            raise DataError(f"{quoted(text)} is not a number.")
    return int(value) if value.is_integer() else value
