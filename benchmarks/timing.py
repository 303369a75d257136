"""What every benchmark shares: fair timing, peak memory, and the record of one result."""

import math
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass

Contestant = Callable[[], object]


@dataclass(frozen=True)
class Row:
    """A ratio measured within one run, beside its target."""

    what: str
    measured: float
    target: str
    met: bool

    @classmethod
    def at_most(cls, what: str, measured: float, limit: float) -> "Row":
        return cls(what, measured, f"≤ {limit:.3g}", measured <= limit)

    @classmethod
    def at_least(cls, what: str, measured: float, limit: float) -> "Row":
        return cls(what, measured, f"≥ {limit:.3g}", measured >= limit)

    def __str__(self) -> str:
        return (
            f"{'met   ' if self.met else 'MISSED'} {self.measured:7.3g} {self.target:8} {self.what}"
        )


def best_times(*contestants: Contestant, rounds: int = 5) -> list[float]:
    """Each contestant's least processor time in seconds.

    They take turns, so that a busy spell on the machine slows all of them alike.
    """
    best = [math.inf] * len(contestants)
    for _ in range(rounds):
        for i, contestant in enumerate(contestants):
            started = time.process_time()
            contestant()
            best[i] = min(best[i], time.process_time() - started)
    return best


def time_ratio(ours: Contestant, against: Contestant, rounds: int = 5) -> float:
    our_time, their_time = best_times(ours, against, rounds=rounds)
    return our_time / their_time


def peak_memory(contestant: Contestant) -> int:
    """The most bytes that Python and numpy hold at once for this call."""
    tracemalloc.start()
    try:
        contestant()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
