"""An optimum with the bracket that certifies it."""

from dataclasses import dataclass

from altmin_core.inputs import Array

CERTIFIED_ACCURACY = 1e-9


@dataclass(frozen=True, eq=False)
class Optimum:
    """A minimizer `y` (with `z`, for two blocks). The optimal value is in [lower_bound, value]."""

    y: Array
    value: float
    lower_bound: float
    z: Array | None = None
    unique: bool | None = None  # None: not decided
    # The size of the rounding error in `value`. It matters where the optimal value is about zero.
    rounding: float = 0.0

    @property
    def certified(self) -> bool:
        """Whether the bracket is within a relative 1e-9, or within rounding."""
        allowed = max(CERTIFIED_ACCURACY * abs(self.value), self.rounding)
        return self.value - self.lower_bound <= allowed
