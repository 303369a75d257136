"""Proposes, from names and contents, which columns play which part."""

import re
from collections.abc import Sequence

import numpy as np

from altmin_ui.tables.table import Column, Table
from altmin_ui.tables.vocabulary import folded, role_of


def coordinates(table: Table, weight: str | None = None) -> list[str]:
    """Longitude and latitude, or x, y and z, or else every measurement. Empty if in doubt."""
    for roles in (("longitude", "latitude"), ("x", "y", "z"), ("x", "y")):
        found = [_with_role(table, role, but=[weight]) for role in roles]
        if all(found):
            return [names[0] for names in found] if all(len(n) == 1 for n in found) else []
    names = [c.name for c in _measurements(table, but=[weight]) if c.kind != "date"]
    unweighted = [name for name in names if role_of(name) != "weight"]
    if len(unweighted) >= 2 and weight is None:
        names = unweighted
    half_named = any(role_of(name) in ("longitude", "latitude") for name in names)
    if (len(names) < 2 and len(table.columns) > 1) or (half_named and len(names) > 2):
        return []
    return _in_numbered_order(names)


def is_geographic(columns: list[str]) -> bool:
    return len(columns) == 2 and set(map(role_of, columns)) == {"longitude", "latitude"}


def anchor_weight(table: Table, columns: list[str], *, amounts: bool = True) -> str | None:
    """The one column called weight; or with `amounts`, the one called demand, population..."""
    for role in ("weight", "amount") if amounts else ("weight",):
        kinds = ("number",) if role == "amount" else ("number", "text")  # text is then refused
        names = [n for n in _with_role(table, role, but=columns) if table.column(n).kind in kinds]
        if names:
            return names[0] if len(names) == 1 else None
    return None


def response(table: Table) -> str | None:
    """The column called y, or else the last measurement."""
    numeric = [c.name for c in _measurements(table) if c.kind == "number"]
    return next(iter(_with_role(table, "y") or numeric[::-1]), None)


def regression_weight(table: Table) -> str | None:
    """Only in a table of x, y and weight: elsewhere, a weight is as likely a predictor."""
    roles = [role_of(column.name) for column in _measurements(table)]
    is_plain = len(roles) == 3 and set(roles) == {"x", "y", "weight"}
    return _with_role(table, "weight")[0] if is_plain else None


def predictors(table: Table, response: str | None, weight: str | None) -> list[str]:
    others = _measurements(table, but=[response, weight])
    ids = [c for c in table.columns if c.kind == "number" and c.name not in (response, weight)]
    return [column.name for column in others or ids]


def series(table: Table) -> str | None:
    """A signal's or a run's values: the best named column, or else the last measurement."""
    numeric = [column.name for column in table.columns if column.kind == "number"]
    measured = [c.name for c in _measurements(table) if role_of(c.name) not in ("date", "position")]
    named = [name for role in ("gap", "objective", "y") for name in _with_role(table, role)]
    return next((name for name in named + measured[::-1] + numeric if name in numeric), None)


def position(table: Table, series: str | None) -> str | None:
    dated = [column.name for column in table.columns if column.kind == "date"]
    named = [name for role in ("date", "position", "x") for name in _with_role(table, role)]
    numeric = [name for name in named if table.column(name).kind == "number"]
    return next((name for name in dated + numeric if name != series), None)


def label(table: Table, used: list[str]) -> str | None:
    """The column that names the rows."""
    others = [c for c in table.columns if c.name not in used and c.kind != "empty"]
    texts = [column.name for column in others if column.kind == "text"]
    called_name = [name for name in texts if "name" in folded(name)]
    labels = [name for name in texts if role_of(name) == "label"]
    ids = [column.name for column in others if role_of(column.name) == "id"]
    return next(iter(called_name + labels + texts + ids), None)


def _with_role(table: Table, role: str, but: Sequence[str | None] = ()) -> list[str]:
    names = (column.name for column in table.columns if column.name not in but)
    return [name for name in names if role_of(name) == role]


def _measurements(table: Table, but: Sequence[str | None] = ()) -> list[Column]:
    """The columns of numbers or dates that do more than identify a row."""
    return [
        column
        for column in table.columns
        if column.kind in ("number", "date")
        and column.name not in but
        and role_of(column.name) != "id"
        and not (column is table.columns[0] and _numbers_the_rows(table))
    ]


def _numbers_the_rows(table: Table) -> bool:
    """Whether the first column has no name and runs 0, 1, 2... or 1, 2, 3..."""
    first, *others = table.columns
    # Without a header, a few such rows can be chance.
    telling = any(c.named for c in others) or (len(others) > 1 and len(table.rows) >= 5)
    counts = (np.array_equal(first.values, np.arange(len(table.rows)) + k) for k in (0, 1))
    return not first.named and telling and any(counts)


def _in_numbered_order(names: list[str]) -> list[str]:
    """x1, x2, x3, in whichever order the file has them."""
    parts = [re.fullmatch(r"(\D*)(\d{1,4})", folded(name)) for name in names]
    if not all(parts) or len({part[1] for part in parts if part}) != 1:
        return names
    return [name for _, name in sorted(zip((int(p[2]) for p in parts if p), names, strict=True))]
