import os

import pytest

from tools.browser import chromium, dashboard, find_chromium


@pytest.fixture(scope="session")
def browser():
    executable = find_chromium()
    if executable is None:
        message = "the browser tests: install Chromium, or name a browser in EPINOTE_BROWSER"
        if os.environ.get("CI"):
            pytest.fail(f"CI may not skip {message}")
        pytest.skip(f"Skipped {message}")
    with chromium(executable) as started:
        yield started


@pytest.fixture(scope="session")
def address():
    with dashboard() as url:
        yield url


@pytest.fixture
def context(browser):
    context = browser.new_context(viewport={"width": 1280, "height": 720})
    errors = []
    context.on("weberror", lambda error: errors.append(error.error))
    yield context
    context.close()
    assert errors == []
