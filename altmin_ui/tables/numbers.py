"""Numbers as people write them: either decimal mark, grouped thousands, accountants' signs."""

import math
import re
from collections import Counter

import numpy as np

from altmin_core.inputs import Array
from altmin_ui.tables.grid import Cells, Mask

_MISSING = frozenset(
    {"", "-", "--", "–", "—", ".", "..", "...", "?", "na", "n/a", "n.a.", "<na>", "nan", "-nan"}
    | {"nat", "null", "none", "missing", "#n/a", "#div/0!", "#value!", "#ref!", "#name?"}
    | {"#num!", "#null!", "#nv"}
)
UNIT_SIGNS = "$€£¥₹%°"
_PLAIN_SIGNS = str.maketrans(
    "−–－＋．，’\u00a0\u202f\u2009０１２３４５６７８９", "---+.,'   0123456789", UNIT_SIGNS
)
_VOTES = 200


def _grammar(mark: str, group: str) -> re.Pattern[str]:
    lakhs = rf"[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}"
    whole = rf"[1-9]\d{{0,2}}(?:[{group}' ]\d{{3}})+|{lakhs}|\d+"
    return re.compile(
        rf"[+-]?(?:(?:{whole})(?:{mark}\d+)?|{mark}\d+|\d+\.)|"
        rf"[+-]?(?:\d+(?:{mark}\d*)?|{mark}\d+)[eE][+-]?\d+"
    )


_GRAMMAR = {"point": _grammar(r"\.", ","), "comma": _grammar(",", r"\.")}
_TO_PYTHON = {"point": str.maketrans("", "", ",' "), "comma": str.maketrans(",", ".", ".' ")}


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def is_number(cell: str) -> bool:
    return any(not math.isnan(read_number(cell, decimal)) for decimal in _GRAMMAR)


def read_number(cell: str, decimal: str) -> float:
    """NaN if `cell` is no number with this decimal mark."""
    text = cell.translate(_PLAIN_SIGNS).strip()
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    elif text.endswith("-"):
        text = "-" + text[:-1]
    if not _GRAMMAR[decimal].fullmatch(text):
        return math.nan
    return float(text.translate(_TO_PYTHON[decimal]))


def read_numbers(cells: Cells, decimal: str) -> Array:
    foreign = "_" if decimal == "point" else "_."  # which float() would accept
    if not any(contains(cells, sign).any() for sign in foreign):
        plain = cells.copy() if decimal == "point" else np.strings.replace(cells, ",", ".")
        plain[plain == ""] = "nan"
        try:
            with np.errstate(over="ignore"):
                return plain.astype(np.float64)
        except ValueError:
            pass
    return np.fromiter((read_number(cell, decimal) for cell in cells), float, len(cells))


def decimal_shown(cells: Cells) -> str | None:
    """The decimal mark that the cells prove, as 12,5 does and 1,234 does not."""
    votes: Counter[str] = Counter()
    for index in np.flatnonzero(has_mark(cells)):
        fitting = [mark for mark in _GRAMMAR if not math.isnan(read_number(cells[index], mark))]
        if len(fitting) == 1:
            votes.update(fitting)
            if votes.total() == _VOTES:
                break
    return votes.most_common(1)[0][0] if votes else None


def first_doubtful(cells: Cells) -> int | None:
    """The first cell whose value depends on the decimal mark."""
    for index in np.flatnonzero(has_mark(cells)):
        if abs(read_number(cells[index], "point") - read_number(cells[index], "comma")) > 0:
            return int(index)
    return None


def has_mark(cells: Cells) -> Mask:
    return contains(cells, ".") | contains(cells, ",")


def contains(cells: Cells, sign: str) -> Mask:
    return np.strings.find(cells, sign) >= 0
