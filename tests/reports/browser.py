"""Headless Chromium, on local files only."""

import html
import json
import os
import re
import shutil
import subprocess

from tests.support import require

_FLAGS = (
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
)

# The report admits no script but its own, so it is examined from a page that frames it.
_FRAME = """<!doctype html><pre></pre><iframe width="1000" height="800"></iframe>
<script>
const frame = document.querySelector("iframe");
frame.onload = () => {
  const window = frame.contentWindow, page = window.document;
  const all = (selector, within = page) => [...within.querySelectorAll(selector)];
  const texts = (selector, within) => all(selector, within).map((node) => node.textContent.trim());
  document.querySelector("pre").textContent = JSON.stringify((() => { %s })());
};
frame.src = "report.html";
</script>"""


def chromium(folder, *arguments):
    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    require(found, "Chromium is not installed")
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    command = [found, *_FLAGS, *as_root, f"--user-data-dir={folder / 'profile'}", *arguments]
    return subprocess.run(command, capture_output=True, check=True, timeout=180).stdout.decode()


def examine(folder, script):
    """What the script returns. It sees the report as `page`, and has `all` and `texts`."""
    frame = folder / "frame.html"
    frame.write_text(_FRAME % script, encoding="utf-8")
    dump = chromium(folder, "--allow-file-access-from-files", "--dump-dom", frame.as_uri())
    return json.loads(html.unescape(re.search("<pre>(.*?)</pre>", dump, re.DOTALL)[1]))


def printed_pages(folder):
    """The text of each page of the printed report."""
    require(shutil.which("pdftotext"), "pdftotext is not installed")
    pdf, report = folder / "report.pdf", (folder / "report.html").as_uri()
    chromium(folder, "--no-pdf-header-footer", f"--print-to-pdf={pdf}", report)
    text = subprocess.run(
        ["pdftotext", "-layout", pdf, "-"], capture_output=True, check=True
    ).stdout
    return text.decode().split("\f")[:-1]
