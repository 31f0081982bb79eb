"""The desktop application.

The interface process only shows things. It never imports NumPy, SciPy, pandas or matplotlib: all that
needs them is in `ssgui.jobs`, which runs in worker processes (`ssgui.tasks`).
"""

__all__ = ["main"]


def main() -> int:
    """Open the window, on the project or data file that the command line names."""
    # Imported here because workers import this package too, and have no use for Qt.
    from ssgui.launch import launch

    return launch()
