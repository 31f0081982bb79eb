"""The messages between the window and a worker: pickles, each after its length."""

import io
import pickle
import struct
from typing import Any, NamedTuple

HEADER = struct.Struct("<Q")


class Failure(NamedTuple):
    """Why a job has no result. ``details`` is a traceback, and is empty for a mistake of the user's."""

    message: str
    details: str = ""


class _PlainPickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        # One stray NumPy number would make the interface process import NumPy.
        if type(value).__module__ == "numpy" and hasattr(value, "tolist"):
            plain = value.tolist()
            return type(plain), (plain,)
        return NotImplemented


def encode(*message: Any) -> bytes:
    """Return a message as it is written to the pipe. NumPy's numbers and arrays become Python's."""
    buffer = io.BytesIO()
    _PlainPickler(buffer, pickle.HIGHEST_PROTOCOL).dump(message)
    return HEADER.pack(buffer.tell()) + buffer.getvalue()


def take_messages(received: bytearray) -> list[tuple[Any, ...]]:
    """Remove the complete messages from the front of ``received``, and return them."""
    messages = []
    while len(received) >= HEADER.size:
        end = HEADER.size + HEADER.unpack_from(received)[0]
        if len(received) < end:
            break
        messages.append(pickle.loads(received[HEADER.size : end]))
        del received[:end]
    return messages
