"""Keeps users' text literal in pages, plots and spreadsheets."""

import html
import re
import string

_BREAK = "\u200b"  # a zero-width space
_PUNCTUATION = re.compile(f"[{re.escape(string.punctuation)}]")
# Streamlit finds emoji, icons, links and arrows after it has undone the escapes, so these places
# are split instead: after the colon of :name: or ://, in www., after @, and in -> <- -- <= >= ~=.
_FOUND_AFTER_ESCAPES = re.compile(
    r"(?<=:)(?=[\w+/-]+:|//|material)|(?<=www)(?=\.)|(?<=@)|(?<=-)(?=[->])|(?<=<)(?=-)|(?<=[<>~])(?==)",
    re.IGNORECASE,
)


def literal_markdown(text: str) -> str:
    """Markdown that shows `text` as it is, on one line."""
    split = _FOUND_AFTER_ESCAPES.sub(_BREAK, " ".join(text.split()))
    return _PUNCTUATION.sub(r"\\\g<0>", split)


def literal_plotly(text: str) -> str:
    """A plotly label that shows `text` as it is: no tags, no %{template} and no $LaTeX$."""
    return html.escape(text, quote=False).replace("%", "&#37;").replace("$", "&#36;")


def literal_cell(text: str) -> str:
    """A CSV cell that a spreadsheet shows as text and never runs as a formula."""
    is_formula = text.startswith(("\t", "\r", "\n")) or text.lstrip().startswith(
        tuple("=+-@＝＋－＠")
    )
    return f"'{text}" if is_formula else text
