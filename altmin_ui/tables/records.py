"""The data of each model, as read from a table. `notes` say what was left out or reinterpreted."""

from dataclasses import dataclass

from altmin_core.inputs import Array


@dataclass(frozen=True, eq=False)
class AnchorData:
    points: Array  # m×n; [longitude, latitude] in degrees if `geographic`
    weights: Array
    names: tuple[str, ...] | None
    columns: tuple[str, ...]
    geographic: bool
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class RegressionData:
    predictors: Array  # m×p, without the intercept
    response: Array
    weights: Array
    names: tuple[str, ...] | None
    predictor_names: tuple[str, ...]
    response_name: str
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class SignalData:
    values: Array
    positions: Array | None  # such as the years; increasing
    name: str
    position_name: str  # empty without positions
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class RunData:
    values: Array  # gaps or objective values, one an iteration
    name: str
    notes: tuple[str, ...] = ()
