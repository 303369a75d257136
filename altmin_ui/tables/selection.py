"""Turns the chosen columns of a table into the data of a model."""

from dataclasses import dataclass

import numpy as np

from altmin_core.inputs import Array, InputError
from altmin_ui import limits
from altmin_ui.tables import proposals
from altmin_ui.tables.dates import SECONDS_A_DAY, date_text
from altmin_ui.tables.grid import Indices, Mask
from altmin_ui.tables.layout import is_total
from altmin_ui.tables.records import AnchorData, RegressionData, RunData, SignalData
from altmin_ui.tables.table import Column, Table
from altmin_ui.tables.vocabulary import role_of
from altmin_ui.tables.wording import quoted, quoted_list, rows_named


def anchor_data(
    table: Table, columns: list[str], weight: str | None = None, geographic: bool = False
) -> AnchorData:
    if not columns:
        names = quoted_list(column.name for column in table.columns)
        raise InputError(f"Choose the columns that hold the coordinates, from {names}.")
    chosen = [table.column(name) for name in columns]
    if geographic:
        if len(chosen) != 2:
            raise InputError(f"Longitude and latitude are two columns, not {len(chosen)}.")
        if role_of(chosen[0].name) == "latitude" or role_of(chosen[1].name) == "longitude":
            chosen.reverse()
    role = "Longitude and latitude" if geographic else "Coordinates"
    rows = _select(table, {role: chosen, "Weight": _optional(table, weight)})
    points = np.column_stack([rows.numbers(column) for column in chosen])
    if geographic:
        for column, what, limit in zip(chosen, ("longitude", "latitude"), (360, 90), strict=True):
            outside = np.abs(rows.numbers(column)) > limit
            rows.refuse(column, outside, f"is no {what}, which lies within ±{limit} degrees")
    elif {"longitude", "latitude"} <= {role_of(column.name) for column in chosen}:
        rows.notes.append("Degrees were treated as a plane, not as places on the Earth.")
    weights = rows.weights(weight)
    used = tuple(column.name for column in chosen)
    return AnchorData(points, weights, rows.names(), used, geographic, tuple(rows.notes))


def regression_data(
    table: Table, response: str | None, predictors: list[str], weight: str | None = None
) -> RegressionData:
    if response is None or not predictors:
        raise InputError("A regression needs a response and at least one other column of numbers.")
    target, chosen = table.column(response), [table.column(name) for name in predictors]
    roles = {"Response": [target], "Predictors": chosen, "Weight": _optional(table, weight)}
    rows = _select(table, roles)
    names, values = zip(*(rows.numbers_or_days(column) for column in chosen), strict=True)
    return RegressionData(
        predictors=np.column_stack(values),
        response=rows.numbers(target),
        weights=rows.weights(weight),
        names=rows.names(),
        predictor_names=names,
        response_name=target.name,
        notes=tuple(rows.notes),
    )


def signal_data(table: Table, column: str | None, position: str | None = None) -> SignalData:
    """The values in the file's order. Positions only label them, so a faulty one costs no value."""
    chosen = _series(table, column)
    rows = _select(table, {"Signal": [chosen]}, mention_unused=False)
    position_name, positions = "", None
    for axis in _optional(table, position):
        along = axis.values[rows.kept]
        if axis.reading.fault is None and np.isfinite(along[0]) and all(along[1:] > along[:-1]):
            position_name, positions = rows.numbers_or_days(axis)
        else:
            cause = (
                "does not rise from row to row" if axis.reading.fault is None else "cannot be read"
            )
            rows.notes.append(f"{quoted(axis.name)} {cause}. The values keep the file's order.")
    values = rows.numbers(chosen)
    return SignalData(values, positions, chosen.name, position_name, tuple(rows.notes))


def run_data(table: Table, column: str | None) -> RunData:
    chosen = _series(table, column)
    rows = _select(table, {"Values": [chosen]}, mention_unused=False)
    counter = proposals.position(table, chosen.name)
    for steps in _optional(table, counter):
        counts = steps.values[rows.kept]
        if not np.array_equal(counts[1:], counts[:-1] + 1):
            rows.notes.append(f"Each row counts as one step, whatever {quoted(steps.name)} says.")
    return RunData(rows.numbers(chosen, largest=np.inf), chosen.name, tuple(rows.notes))


@dataclass(frozen=True, eq=False)
class _Selection:
    """The rows in which every used column has a value."""

    table: Table
    used: list[str]
    kept: Indices
    notes: list[str]

    def numbers(self, column: Column, largest: float = limits.MAX_MAGNITUDE) -> Array:
        if column.kind == "date":
            raise InputError(f"The column {quoted(column.name)} holds dates, not numbers.")
        values = column.values[self.kept]
        self.refuse(column, np.abs(values) > largest, f"is beyond the limit of ±{largest:g}")
        return values

    def numbers_or_days(self, column: Column) -> tuple[str, Array]:
        if column.kind != "date":
            return column.name, self.numbers(column)
        seconds = column.values[self.kept]
        unit = f"days since {date_text(seconds.min())}"
        self.notes.append(f"The dates in {quoted(column.name)} were counted in {unit}.")
        return f"{column.name} ({unit})", (seconds - seconds.min()) / SECONDS_A_DAY

    def weights(self, name: str | None) -> Array:
        if name is None:
            return np.ones(len(self.kept))
        column = self.table.column(name)
        weights = self.numbers(column)
        self.refuse(column, weights < 0, "is a negative weight, which makes the problem nonconvex")
        if not weights.any():
            raise InputError(f"Every weight in {quoted(column.name)} is zero.")
        return weights

    def names(self) -> tuple[str, ...] | None:
        label = proposals.label(self.table, self.used)
        if label is None:
            return None
        names = tuple(self.table.column(label).cells[self.kept].tolist())
        if totals := [index for index, name in enumerate(names) if is_total(name)]:
            rows = rows_named(self.table.rows[self.kept[totals]])
            self.notes.append(f"Kept {rows} as data, though named {quoted(names[totals[0]])}.")
        return names

    def refuse(self, column: Column, wrong: Mask, reason: str) -> None:
        if wrong.any():
            index = self.kept[wrong.argmax()]
            place = f"row {self.table.rows[index]} of {quoted(column.name)}"
            raise InputError(f"{quoted(column.cells[index])} in {place} {reason}.")


def _optional(table: Table, name: str | None) -> list[Column]:
    return [] if name is None else [table.column(name)]


def _series(table: Table, name: str | None) -> Column:
    if name is None:
        raise InputError("The table has no column of numbers.")
    return table.column(name)


def _select(
    table: Table, roles: dict[str, list[Column]], mention_unused: bool = True
) -> _Selection:
    columns = [column for chosen in roles.values() for column in chosen]
    used = [column.name for column in columns]
    for column in columns:
        if used.count(column.name) > 1:
            raise InputError(f"The column {quoted(column.name)} is chosen twice.")
        if column.reading.fault is not None:
            raise column.reading.fault.with_traceback(None)
    summary = [f"{role}: {quoted_list(c.name for c in cs)}." for role, cs in roles.items() if cs]
    unused = [column.name for column in table.columns if column.name not in used]
    if unused and mention_unused:
        summary.append(f"Not in the model: {quoted_list(unused)}.")
    column_notes = dict.fromkeys(note for column in columns for note in column.reading.notes)
    notes = [" ".join(summary), *table.notes, *column_notes]
    complete = np.ones(len(table.rows), dtype=bool)
    for column in columns:
        missing = complete & np.isnan(column.values)
        if missing.any():
            rows = rows_named(table.rows[missing])
            notes.append(f"Left out {rows}: no value for {quoted(column.name)}.")
        complete &= ~missing
    if not complete.any():
        raise InputError(f"No row has a value in each of {quoted_list(used)}.")
    kept = np.flatnonzero(complete)
    if len(table.columns) == 1 and (empty := _empty_rows(table)).size:
        notes.append(f"Left out {rows_named(empty)}: no value.")
    if len(columns) > 1 and all(_ends_in_total(column.values[kept]) for column in columns):
        notes.append(f"Kept row {table.rows[kept[-1]]} as data, though it sums the rows above.")
    return _Selection(table, used, kept, notes)


def _empty_rows(table: Table) -> Indices:
    return np.setdiff1d(np.arange(table.rows[0], table.rows[-1]), table.rows, assume_unique=True)


def _ends_in_total(values: Array) -> bool:
    with np.errstate(all="ignore"):
        return len(values) > 3 and bool(abs(values[:-1].sum() / values[-1] - 1) < 1e-9)
