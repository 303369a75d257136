"""Finds and starts Chromium. Run as a script, it installs one if there is none."""

import os
import platform
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

# The headless shell is the same engine without the browser's own windows, and loads a page sooner.
_NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
_DEBS = ("chromium-headless-shell", "fonts-dejavu-core", "fonts-liberation")
_STAY_OFFLINE = (
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
)
# The shell would otherwise round each letter's width to whole pixels, which the browser does not.
_FLAGS = (*_STAY_OFFLINE, "--font-render-hinting=none")


def _installed() -> str | None:
    """The browser that CHROMIUM names, or one on the PATH; None leaves it to Playwright's own."""
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, _NAMES)), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=_installed(), args=_FLAGS)
        try:
            yield browser
        finally:
            browser.close()


def install() -> None:
    with sync_playwright() as playwright:
        if _installed() or Path(playwright.chromium.executable_path).exists():
            return
    if shutil.which("apt-get") and os.geteuid() == 0 and _is_debian():
        subprocess.run(["apt-get", "update", "-qq"], check=True)
        subprocess.run(
            ["apt-get", "install", "-qqy", "--no-install-recommends", *_DEBS], check=True
        )
    else:
        subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=True)


def _is_debian() -> bool:
    """Ubuntu's package of the same name is only a stub for a snap."""
    return platform.freedesktop_os_release().get("ID") == "debian"


if __name__ == "__main__":
    install()
