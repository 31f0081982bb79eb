"""Where the example data, study files and icon are."""

from pathlib import Path


def resource_path(*parts: str) -> Path:
    """Return the path of a shipped file: inside the package in a wheel, beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    root = package / "resources"
    return (root if root.is_dir() else package.parent / "resources").joinpath(*parts)
