"""The player's own files."""

from functools import cache
from pathlib import Path

FOLDER = Path(__file__).parent / "static"


@cache
def sources() -> dict[str, str]:
    """The text of each script and style sheet, by file name."""
    files = sorted(path for path in FOLDER.iterdir() if path.suffix in (".js", ".css"))
    return {path.name: path.read_text(encoding="utf-8") for path in files}
