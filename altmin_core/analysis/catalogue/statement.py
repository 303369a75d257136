"""The form in which every result is recorded."""

from dataclasses import dataclass
from enum import StrEnum


class Source(StrEnum):
    PAPER = "paper"
    DERIVED = "derived"  # proved in this project's docs, and not in the paper


@dataclass(frozen=True)
class Statement:
    name: str
    title: str
    formula: str  # LaTeX
    assumptions: str
    meaning: str
    source: Source = Source.PAPER
    rests_on: tuple[str, ...] = ()  # the names of the statements that its proof uses
