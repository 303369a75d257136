"""Which of the paper's models a two-block problem stands for."""

from typing import Any, Protocol, runtime_checkable


@runtime_checkable
class Reweighted(Protocol):
    eta: float
    original: Any


@runtime_checkable
class Penalized(Protocol):
    rho: float
    original: Any
