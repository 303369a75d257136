"""Reads each column's cells as numbers, dates or text."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np

from altmin_core.inputs import Array, InputError
from altmin_ui.tables import dates, numbers
from altmin_ui.tables.grid import Cells, Indices
from altmin_ui.tables.options import DATE_ORDERS, DECIMAL_MARKS, Question, ReadOptions
from altmin_ui.tables.table import Column, Kind, Reading
from altmin_ui.tables.vocabulary import role_of
from altmin_ui.tables.wording import quoted

_SAMPLE = 200  # cells that decide a column's kind
_EVIDENCE = 1_000  # rows in which other columns can show the decimal mark


def read_columns(
    names: list[str],
    cells: Cells,
    stored: Array | None,
    rows: Indices,
    options: ReadOptions,
    separator: str | None,
) -> tuple[Column, ...]:
    """`stored` has a workbook's true numbers, and NaN elsewhere. They need no reading."""
    kinds = [_kind(name, column) for name, column in zip(names, cells.T, strict=True)]

    def written(index: int) -> Cells:
        column = cells[:, index]
        return column if stored is None else np.where(np.isnan(stored[:, index]), column, "")

    @cache
    def decimal_of_file() -> str | None:
        numeric = (index for index, kind in enumerate(kinds) if kind == "number")
        shown = {numbers.decimal_shown(written(index)[:_EVIDENCE]) for index in numeric} - {None}
        return shown.pop() if len(shown) == 1 else None

    def read(index: int, column: Column) -> Reading:
        if column.kind == "number":
            text = written(index)
            decimal = options.decimal or numbers.decimal_shown(text) or decimal_of_file()
            reading = _read_numbers(column, text, decimal, rows, separator)
            if stored is not None:
                np.copyto(reading.values, stored[:, index], where=~np.isnan(stored[:, index]))
        elif column.kind == "date":
            reading = _read_dates(column, options.dates, rows)
        else:
            reading = Reading(np.full(len(rows), np.nan))
        return replace(reading, fault=reading.fault or _unreadable(column, reading.values, rows))

    return tuple(
        Column(name or f"column {i + 1}", bool(name), kinds[i], cells[:, i], partial(read, i))
        for i, name in enumerate(names)
    )


def _kind(name: str, cells: Cells) -> Kind:
    filled = np.flatnonzero(cells != "")
    spread = filled[:: max(1, len(filled) // _SAMPLE) | 1]
    sample = [cells[index] for index in spread if not numbers.is_missing(cells[index])]
    if not sample:
        return "empty" if all(map(numbers.is_missing, cells)) else "number"
    if role_of(name) == "date" and all(map(dates.is_coded_date, sample)):
        return "date"

    def mostly(test: Callable[[str], bool]) -> bool:
        return 2 * sum(map(test, sample)) >= len(sample)

    return "number" if mostly(numbers.is_number) else "date" if mostly(dates.is_date) else "text"


def _read_numbers(
    column: Column, cells: Cells, decimal: str | None, rows: Indices, separator: str | None
) -> Reading:
    name, notes = quoted(column.name), []
    fault: InputError | None = None
    if decimal is None and (index := numbers.first_doubtful(cells)) is not None:
        cell = cells[index]
        if role_of(column.name) in ("longitude", "latitude"):  # degrees have no thousands
            decimal = "comma" if "," in cell else "point"
        elif "," in cell or separator == ";" or (separator != "," and _has_whole(cells)):
            point, comma = (f"{numbers.read_number(cell, mark):g}" for mark in DECIMAL_MARKS)
            fault = Question(
                f"{quoted(cell)} in row {rows[index]} of {name} is {point} with a decimal point "
                f"and {comma} with a decimal comma. Which decimal mark does the file use?",
                "decimal",
                DECIMAL_MARKS,
            )
        elif separator != ",":
            notes.append(f"In {name}, the point in {quoted(cell)} was read as a decimal point.")
    content = "".join(cells)
    if decimal == "comma" and ("," in content or "." in content):
        notes.append("Numbers were read with a decimal comma.")
    elif "," in content:
        notes.append(f"In {name}, commas were read as marks between thousands.")
    signs = [sign for sign in numbers.UNIT_SIGNS if sign in content]
    if len(signs) > 1:
        fault = InputError(f"The column {name} mixes the units {' and '.join(signs)}.")
    elif signs == ["°"]:
        notes.append(f"{name} was read as decimal degrees, with south and west negative.")
    elif signs:
        notes.append(f"In {name}, the sign {signs[0]} was ignored.")
    values = numbers.read_numbers(cells, decimal or "point")
    return Reading(values, fault, tuple(notes))


def _has_whole(cells: Cells) -> bool:
    """Beside 950, the cell 1.200 may well be a thousand and more."""
    return bool(np.strings.isdigit(cells).any())


def _read_dates(column: Column, order: str | None, rows: Indices) -> Reading:
    cells, name = column.cells, quoted(column.name)

    def read(order: str) -> Array:
        read_date = cache(partial(dates.read_date, order=order))  # dates tend to repeat
        return np.fromiter(map(read_date, cells), float, len(cells))

    if not any(map(dates.depends_on_order, cells)):
        values, coded = read(DATE_ORDERS[0]), next(filter(dates.is_coded_date, cells), None)
        if coded is None or np.isnan(seconds := dates.read_date(coded, DATE_ORDERS[0])):
            return Reading(values)
        note = f"In {name}, {quoted(coded)} was read as the date {dates.date_text(seconds)}."
        return Reading(values, notes=(note,))
    readings = {candidate: read(candidate) for candidate in ([order] if order else DATE_ORDERS)}
    counts = {candidate: np.isfinite(values).sum() for candidate, values in readings.items()}
    best = max(counts, key=lambda candidate: counts[candidate])
    for other, values in readings.items():
        differing = np.flatnonzero(np.abs(values - readings[best]) > 0)
        if differing.size and counts[other] == counts[best]:
            question = Question(
                f"{quoted(cells[differing[0]])} in row {rows[differing[0]]} of {name} can be read "
                "with the day or the month first. Which comes first?",
                "dates",
                DATE_ORDERS,
            )
            return Reading(values, question)
    return Reading(readings[best], notes=(f"Dates in {name} were read {best}.",))


def _unreadable(column: Column, values: Array, rows: Indices) -> InputError | None:
    name = quoted(column.name)
    if column.kind == "empty":
        return InputError(f"The column {name} has no values.")
    for index in np.flatnonzero(~np.isfinite(values)):
        cell = column.cells[index]
        if numbers.is_missing(cell) or (column.kind == "text" and numbers.is_number(cell)):
            continue
        wanted = "a date" if column.kind == "date" else "a finite number"
        if numbers.is_number(cell) and np.isnan(values[index]) and column.kind == "number":
            wanted = "a number with the column's decimal mark"
        return InputError(f"{quoted(cell)} in row {rows[index]} of {name} is not {wanted}.")
    return None
