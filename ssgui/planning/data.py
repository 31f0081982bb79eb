"""What the planning page sends to its job."""

from collections.abc import Mapping
from typing import NamedTuple

from ssgui.calculator.data import Laws


class PlanDraft(NamedTuple):
    """The page as typed."""

    laws: Laws
    schemes: tuple[str, ...]
    values: Mapping[str, str]
