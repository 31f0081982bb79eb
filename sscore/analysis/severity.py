"""How every front end tells a finding that blocks from a caution. Nothing here needs NumPy."""


def blocks(warning: str) -> bool:
    """Whether a warning rules out signing the answer. A bare sentence does not."""
    return getattr(warning, "severity", "") == "blocks"


def heading(warning: str) -> str:
    """The words that go before a warning."""
    return "DO NOT SIGN" if blocks(warning) else "Warning"
