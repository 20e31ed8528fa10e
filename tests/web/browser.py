"""Driving the page in headless Chromium.

With PICKWAVE_SCREENSHOTS naming a folder, each `look` leaves pictures there.
"""

import os
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread

WIDTHS = {"phone": (390, 800), "desktop": (1200, 800)}
_MOST_TABS = 80


def look(page, name):
    """Check that nothing sticks out sideways, on a phone or a desktop."""
    for device, (width, height) in WIDTHS.items():
        page.set_viewport_size({"width": width, "height": height})
        if folder := os.environ.get("PICKWAVE_SCREENSHOTS"):
            page.screenshot(path=Path(folder) / f"{name}-{device}.png", full_page=True)
        assert page.evaluate("document.documentElement.scrollWidth") <= width, (name, device)


def tab_to(page, control):
    """Reach the control with the Tab key alone."""
    control.wait_for()
    handle = control.element_handle()
    for _ in range(_MOST_TABS):
        if handle.evaluate("control => control === document.activeElement"):
            return
        page.keyboard.press("Tab")
    raise AssertionError(f"the Tab key does not lead to {control}")


def press(page, name, role="button"):
    tab_to(page, page.get_by_role(role, name=name))
    page.keyboard.press("Enter")


def type_into(page, label, text):
    tab_to(page, page.get_by_label(label))
    page.keyboard.press("ControlOrMeta+A")
    page.keyboard.type(text)


def choose(page, name, *paths):
    """Open a file dialog by keyboard, and choose these files."""
    with page.expect_file_chooser() as dialog:
        press(page, name)
    dialog.value.set_files(paths)


def drop(page, selector, files):
    """Drop files, given as texts by name."""
    script = """files => {
        const transfer = new DataTransfer();
        for (const name in files) transfer.items.add(new File([files[name]], name));
        return transfer;
    }"""
    page.locator(selector).wait_for()
    page.dispatch_event(selector, "drop", {"dataTransfer": page.evaluate_handle(script, files)})


@contextmanager
def static_site(folder):
    """The URL of a second server, which has this folder's files."""
    handler = partial(SimpleHTTPRequestHandler, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as site:
        Thread(target=site.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{site.server_port}"
        finally:
            site.shutdown()
