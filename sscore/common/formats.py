"""Versions of stored formats. A missing entry takes its default, so only a changed meaning needs one."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sscore.common.errors import DataError


@dataclass
class Format:
    """A kind of stored file, and the way from each of its versions to the next.

    Attributes
    ----------
    key : str
        The entry that holds the version. Without it the version is 1.
    newer, damaged : str
        What to say of a ``{version}`` past the ``{latest}``, and of one that is no version.
    migrations : sequence of functions
        The first turns the content of version 1 into that of version 2, and so on. To add one raises
        the version that is written.
    """

    key: str
    newer: str
    damaged: str
    migrations: Sequence[Callable[[dict[str, Any]], dict[str, Any]]] = ()

    @property
    def latest(self) -> int:
        """The version that is written."""
        return len(self.migrations) + 1

    def version_of(self, content: Mapping[str, Any], **words: object) -> int:
        """The version of ``content``, if this release reads it. ``words`` fill in the messages."""
        version = content.get(self.key, 1)
        if type(version) is not int or version < 1:
            raise DataError(self.damaged.format(version=version, **words))
        if version > self.latest:
            raise DataError(self.newer.format(version=version, latest=self.latest, **words))
        return version

    def upgrade(self, content: Mapping[str, Any], **words: object) -> dict[str, Any]:
        """Return ``content`` as the latest version would hold it."""
        version, upgraded = self.version_of(content, **words), dict(content)
        try:
            for migrate in self.migrations[version - 1 :]:
                upgraded = migrate(upgraded)
        except (LookupError, TypeError, AttributeError):  # A migration need not check what it is given.
            raise DataError(f"the content does not match its format version, {version}.") from None
        return upgraded | {self.key: self.latest}
