"""Lets a caller watch long runs without passing a callback through every method."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_listener: ContextVar[Callable[[float], None] | None] = ContextVar("listener", default=None)


@contextmanager
def watching(listener: Callable[[float], None]) -> Iterator[None]:
    """Within this block, runs call `listener` now and then with the fraction that is done."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def report(fraction: float) -> None:
    if listener := _listener.get():
        listener(fraction)
