"""Pickling an object as what it was made from, so that stored ones outlive changes to the inside."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


class Rebuilt:
    """A model or its results. Attributes that a subclass or a user has added are stored as they are."""

    _derived: frozenset[str] = frozenset()

    @contextmanager
    def _deriving(self) -> Iterator[None]:
        """Mark the attributes that are set inside as ones that `_rebuild` will set again."""
        before = set(vars(self))
        yield
        self._derived = self._derived | (set(vars(self)) - before) | {"_derived"}

    def _settings(self) -> dict[str, Any]:
        """Plain values from which `_rebuild` makes this again."""
        raise NotImplementedError

    def _rebuild(self, settings: dict[str, Any]) -> None:
        raise NotImplementedError

    @staticmethod
    def _settings_of_release_1(attributes: dict[str, Any]) -> dict[str, Any]:
        """`_settings`, from a pickle of release 0.1, which stored every attribute."""
        raise NotImplementedError

    def _added(self, attributes: dict[str, Any]) -> dict[str, Any]:
        # Properties cache their values under their own names.
        derived = {name for name in attributes if hasattr(getattr(type(self), name, None), "__get__")}
        return {name: attributes[name] for name in attributes.keys() - derived - self._derived}

    def __getstate__(self) -> dict[str, Any]:
        return {"format": 2, "settings": self._settings(), "added": self._added(vars(self))}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "format" in state:
            self._rebuild(state["settings"])
            vars(self).update(state["added"])
        else:
            self._rebuild(self._settings_of_release_1(state))
            vars(self).update(self._added(state))
