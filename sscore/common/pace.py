"""The time that long work has left."""


class Pace:
    """It goes by the rate since the first work came in, because workers take a while to start."""

    def __init__(self) -> None:
        #: The work that was done at the first report, by an earlier run.
        self.resumed_at: float | None = None
        self._first: tuple[float, float] | None = None

    def seconds_left(self, done: float, total: float, now: float, *, wait: float = 0.0) -> float | None:
        """Take a report made at ``now``. None until the rate has been seen for ``wait`` seconds."""
        if self.resumed_at is None:
            self.resumed_at = done
        if self._first is None and done > self.resumed_at:
            self._first = done, now
        if self._first is None or done <= self._first[0] or now < self._first[1] + wait:
            return None
        return (now - self._first[1]) * (total - done) / (done - self._first[0])
