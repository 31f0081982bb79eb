"""Schemes with the sample size left open, such as ``type2:n:60%``, and the designs that they become."""

import re
from collections.abc import Sequence

from sscore.censoring import Design, Scheme, Separate
from sscore.censoring.settings import Setting
from sscore.censoring.untested import Untested
from sscore.common.errors import DataError, located
from sscore.common.limits import MAX_SCHEME_ENTRIES, check_scheme_length
from sscore.reading.scheme_text import parse_scheme, split_scheme
from sscore.text.removals import format_removals, place_removals

_SHARE = re.compile(r"(?:(first|last|even)\s*=\s*)?(\d+\.?\d*|\.\d+)\s*%")


def is_open(text: str) -> bool:
    """Whether a scheme needs a sample size."""
    entries = [entry for part in text.split("/") for entry in split_scheme(part)[1]]
    return any(entry == "n" or _is_pattern(entry) for entry in entries)


def grows_evenly(text: str) -> bool:
    """Whether every number in a scheme is its size, or a share of that."""
    entries = [entry for part in text.split("/") for entry in split_scheme(part)[1]]
    return all(entry == "n" or _SHARE.fullmatch(entry) for entry in entries)


def _is_pattern(entry: str) -> bool:
    share = _SHARE.fullmatch(entry)
    return bool(share and share[1])


def at_size(text: str, sizes: Sequence[int]) -> str:
    """Write out an open scheme for these numbers of strength and stress units.

    ``n`` becomes the size, and ``60%`` that share of it. Removals of ``first=40%``, ``last=40%`` or
    ``even=40%`` withdraw that share at the first failure, at the last, or evenly.
    """
    parts = text.split("/")
    if len(parts) == 1 and split_scheme(text)[0].joint:
        return _filled(text, sizes)
    if len(parts) > 2:
        return text
    filled = [_filled(part, [size]) for part, size in zip((parts[0], parts[-1]), sizes, strict=True)]
    return "/".join(dict.fromkeys(filled))


def _filled(text: str, sizes: Sequence[int]) -> str:
    rule, entries = split_scheme(text)
    units, settings = list(sizes), dict(enumerate(rule.settings.values()))
    for place, entry in enumerate(entries if is_open(text) else ()):
        if entry == "n" and units:
            entries[place] = str(units.pop(0))
        elif share := _SHARE.fullmatch(entry):
            with located(f"scheme {text!r}"):
                _check_share(share, settings.get(place))
            count = int(sum(sizes) * float(share[2]) / 100 + 0.5)
            entries[place] = _removals(share[1], sum(sizes), count) if share[1] else str(max(count, 1))
    return ":".join([rule.kind, *entries])


def _check_share(share: re.Match[str], setting: Setting | None) -> None:
    """A share of the units makes no sense as a time limit, and must not quietly become one."""
    scales, meaning = ("removals", "removals") if share[1] else ("failures", "a number of failures")
    if setting is not None and setting.scales != scales:
        raise DataError(f"{share[0]} stands for {meaning}, so it cannot be the {setting.name}.")
    if float(share[2]) > 100:
        raise DataError(f"{share[0]} is more than all the units.")


def _removals(where: str, units: int, withdrawn: int) -> str:
    failures = max(units - withdrawn, 1)
    check_scheme_length(failures)
    return format_removals(place_removals(where, units, failures))


def design_of(text: str, *, known_stress: bool) -> Design:
    """The design that a scheme, a ``strength/stress`` pair of them, or a joint test describes."""
    parts = [parse_scheme(part) for part in text.split("/")]
    if max(part.width for part in parts) > MAX_SCHEME_ENTRIES + 1:
        raise DataError(f"scheme {text!r} is past the limit of {MAX_SCHEME_ENTRIES:,} entries.")
    schemes = [part for part in parts if isinstance(part, Scheme)]
    if known_stress:
        if len(parts) != 1 or not schemes:
            raise DataError(f"scheme {text!r}: the stress is known, so give one scheme, for the strength.")
        return Separate((schemes[0], Untested()))
    if len(parts) == 1 and isinstance(parts[0], Design):
        return parts[0]
    if len(parts) > 2 or len(schemes) < len(parts):
        raise DataError(f"scheme {text!r}: give one scheme, two as STRENGTH/STRESS, or one joint test.")
    return Separate((schemes[0], schemes[-1]))


def units_of(design: Design) -> tuple[int, int]:
    """The numbers of strength and of stress units on test."""
    return design.units["strength"], design.units["stress"]
