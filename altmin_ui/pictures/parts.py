"""The picture that the player draws. player/static/picture.d.ts mirrors these records."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

from numpy.typing import ArrayLike

from altmin_core.inputs import Array
from altmin_ui.pictures.palette import PALETTE, Role

Range = tuple[float, float]
Dash = Literal["solid", "dash", "dot", "dashdot"]


@dataclass(frozen=True, eq=False)
class Layer:
    """Marks of one kind. An array with two axes holds one row for each tick of `clock`.

    line      a polyline, broken at NaN           segments  from (x, y) to (x2, y2)
    area      a filled polygon                    arrows    the same, with heads
    points    markers; `size` in pixels           circles   `size` is the radius, in data units
    bars      from 0 to y; `size` is the width    shares    `size` written as a percentage
    """

    kind: Literal["line", "area", "points", "segments", "arrows", "circles", "bars", "shares"]
    role: Role
    x: ArrayLike
    y: ArrayLike
    _: KW_ONLY
    x2: ArrayLike | None = None
    y2: ArrayLike | None = None
    size: ArrayLike = 4.0  # one for all, or one each
    # "y" and "z" have a row for each of Frames.steps, and tick at the y-step and at the z-step
    # that lead there. "frame" has a row for each of Frames.k.
    clock: Literal["frame", "y", "z"] | None = None
    reveal: bool = False  # flat arrays, with one item a tick, which the clock uncovers
    glide: bool = True  # move smoothly from row to row
    front: bool = False  # above the handles, as all that moves is
    main: bool = False  # the run itself: Pin keeps it, and Follow frames it
    label: str | None = None
    note: str | None = None  # what kind of curve it is
    names: Sequence[str] | None = None  # one a point, shown on hover
    marker: Literal["circle", "square", "diamond", "triangle", "star", "cross"] = "circle"
    hollow: bool = False
    dash: Dash = "solid"
    width: float = 1.8
    opacity: float = 1.0


@dataclass(frozen=True)
class Handle:
    """Something to drag. Edits name it by its `id`."""

    id: str
    kind: Literal["anchor", "point", "start", "constraint"]
    x: float
    y: float
    label: str
    size: float = 6.0
    vertical: bool = False  # it moves only up and down
    removable: bool = False
    weight: float | None = None  # set if the weight can be edited


@dataclass(frozen=True)
class Axis:
    title: str
    range: Range
    log: bool = False
    whole: bool = False  # ticks at whole numbers only
    close: Range | None = None  # the chart's close-up
    starts_close: bool = False


@dataclass(frozen=True, eq=False)
class Panel:
    description: str  # for screen readers
    x: Axis
    y: Axis
    layers: Sequence[Layer] = ()
    handles: Sequence[Handle] = ()
    equal: bool = False  # equal axis scales
    on_empty: Literal["add", "paint"] | None = None  # what the pointer does beside the handles
    hint: str = ""
    message: str | None = None


@dataclass(frozen=True, eq=False)
class Readout:
    label: str
    values: Array  # one a frame; NaN where it is too small to measure
    digits: int


@dataclass(frozen=True, eq=False)
class Timeline:
    k: Array  # one a frame: 0, ½, 1, ...
    readouts: Sequence[Readout] = ()
    phases: tuple[str, str, str] = ("", "", "")  # at the start, after a y-step, after a z-step


@dataclass(frozen=True, eq=False)
class Picture:
    title: str
    parameters: str  # joined by " · ", the main one first
    stage: Panel
    chart: Panel
    timeline: Timeline
    story: Sequence[str] = ()  # what happened in this run
    notes: Sequence[str] = ()  # what to know so as not to be misled
    inset: Panel | None = None  # a small panel under the chart
    palette: dict[Role, tuple[str, str]] = field(default_factory=lambda: PALETTE)


@dataclass(frozen=True)
class View:
    x: Range
    y: Range

    @property
    def width(self) -> float:
        return self.x[1] - self.x[0]

    @property
    def height(self) -> float:
        return self.y[1] - self.y[0]


@dataclass(frozen=True)
class Canvas:
    """What the picture is drawn for."""

    view: View | None = None  # what the stage has been asked to show; None for a new scene
    aspect: float | None = None  # the stage's width over its height
    live: bool = False  # in the middle of a gesture, when speed counts for more than detail
