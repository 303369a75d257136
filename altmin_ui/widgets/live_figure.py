"""The player on a page, with the visitor's workspace behind it."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import streamlit as st

from altmin_core import InputError
from altmin_core.methods.progress import watching
from altmin_ui.models.model import Model, S
from altmin_ui.player.component import last_request, mount
from altmin_ui.session.conversation import Conversation
from altmin_ui.session.workspace import Workspace
from altmin_ui.text import literal_markdown
from altmin_ui.widgets.arrival import arriving_scene
from altmin_ui.widgets.frame import just_arrived

_SECONDS_BEFORE_PROGRESS = 0.2


def conversation_of(model: Model[S], name: str | None = None) -> Conversation[S]:
    """The visitor's work on a model. It outlives a visit to another page."""
    name = name or model.page
    key = f"work/{name}"
    if key not in st.session_state:
        st.session_state[key] = Conversation(name, Workspace(model))
    conversation: Conversation[S] = st.session_state[key]
    return conversation


def receive_scene(conversation: Conversation[S]) -> None:
    """Opens the link or file that the visitor came with, or says why it cannot be opened."""
    workspace = conversation.workspace
    if just_arrived():
        conversation.present = st.query_params.get("present") == "1"
        conversation.refusal = None
    try:
        if (scene := arriving_scene(workspace.model.page)) and scene != workspace.scene:
            workspace.replace(scene)  # type: ignore[arg-type]  # it is this page's
    except InputError as error:
        conversation.present = False  # which would hide the message
        st.error(literal_markdown(f"The scene could not be opened. {error}"))


def live_figure(
    conversation: Conversation[S], *, is_watched: Callable[[], bool], brief: bool = False
) -> None:
    """An edit reruns only the player, unless `is_watched` says the page shows the scene elsewhere.

    A `brief` figure has no presets.
    """
    state, workspace = st.session_state, conversation.workspace
    key = f"player/{conversation.name}"
    revision_on_page = workspace.revision
    visit = state.setdefault("visit", conversation.session)

    @st.fragment
    def player() -> None:
        with _progress():
            conversation.take(last_request(key))
        if workspace.revision != revision_on_page and not conversation.canvas.live and is_watched():
            st.rerun()
        mount(key, conversation.reply(presets=not brief) | {"visit": visit})

    with st.container(key=f"figure-{conversation.name}", gap=None):
        player()


@contextmanager
def _progress() -> Iterator[None]:
    """A bar along the top of the window, for runs that take a while."""
    slot = st.empty()
    next_update = time.monotonic() + _SECONDS_BEFORE_PROGRESS
    shown = False

    def show(fraction: float) -> None:
        nonlocal next_update, shown
        if time.monotonic() > next_update:
            slot.progress(min(fraction, 1.0))
            next_update, shown = time.monotonic() + 0.1, True

    with watching(show):
        yield
    if shown:
        slot.empty()
