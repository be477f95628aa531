"""Starts a dashboard and headless Chromium, for the tests and the benchmark."""

import os
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

JAR = Path(__file__).resolve().parent.parent / "target/epinote-all.jar"
NAMES = ["chromium", "chromium-browser", "google-chrome"]


def find_chromium() -> str | None:
    """The browser named by EPINOTE_BROWSER, or else one on the path."""
    return os.environ.get("EPINOTE_BROWSER") or next(filter(None, map(shutil.which, NAMES)), None)


@contextmanager
def chromium(executable: str) -> Iterator[Browser]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable, args=["--disable-gpu", "--disable-quic"])
        yield browser
        browser.close()


@contextmanager
def dashboard(*arguments: str) -> Iterator[str]:
    """Gives the address of a dashboard that runs until the block ends."""
    command = ["java", "-jar", str(JAR), "dashboard", *arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout is not None
            yield server.stdout.readline().strip()
        finally:
            server.terminate()
