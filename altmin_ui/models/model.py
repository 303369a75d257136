"""What a model page must provide. The frame, player, undo, links and exports do the rest."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, TypeVar

from altmin_core.methods.trace import Trace
from altmin_ui.pictures.controls import Control
from altmin_ui.pictures.parts import Canvas, Picture
from altmin_ui.player.requests import SceneEdit
from altmin_ui.scenes.base import RunScene

S = TypeVar("S", bound=RunScene)


@dataclass(frozen=True)
class Preset(Generic[S]):
    title: str
    watch: str  # a line on what to watch for
    scene: S


@dataclass(frozen=True)
class Model(Generic[S]):
    """`edit` and `solve` may raise InputError, and the scene then stays as it was."""

    page: str
    presets: Mapping[str, Preset[S]]  # by key; the page opens on the first
    solve: Callable[[S], Trace]
    draw: Callable[[S, Trace, Canvas], Picture]
    controls: Callable[[S], Sequence[Control]]
    edit: Callable[[S, SceneEdit], S]
    script: Callable[[S], str]  # Python that sets `trace`, given `np`, `sparse` and `am`
    random: Callable[[int], S]  # a small scene from a seed
    parameter: str | None = None  # the field that the rate lab sweeps: "eta" or "rho"
    # The picture of a scene that poses no problem yet, such as an empty one; else None.
    draw_unposed: Callable[[S], Picture | None] = lambda scene: None

    def preset(self, key: str) -> S:
        return self.presets[key].scene.changed(preset=key)

    @property
    def symbols(self) -> str:
        """What the page's symbols and curves mean, in Markdown."""
        return (Path(__file__).parent / self.page / "symbols.md").read_text(encoding="utf-8")

    @property
    def default(self) -> S:
        return self.preset(next(iter(self.presets)))
