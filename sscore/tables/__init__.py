"""Users' files and pasted text into samples."""

from sscore.tables.dataset import Dataset
from sscore.tables.reader import read

__all__ = ["Dataset", "read"]
