import subprocess
import sys
import zipfile

from benchmarks.serve_rig import Server
from tests.support import ROOT, run_cli


def test_the_wheel_solves_reports_and_serves_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory"]
    subprocess.run([*build, tmp_path], cwd=ROOT, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("*.whl")
    site = tmp_path / "site"
    zipfile.ZipFile(wheel).extractall(site)
    packages = {path.name for path in site.iterdir() if not path.name.endswith(".dist-info")}
    assert packages == {"pickwave", "pickwave_common", "pickwave_workers"}
    for package in packages:
        (source,) = ROOT.glob(f"*/{package}/__init__.py")
        files = (path for path in source.parent.rglob("*.*") if path.suffix != ".pyc")
        assert all((site / package / path.relative_to(source.parent)).exists() for path in files)

    # Run from within the unpacked wheel, Python finds that before the checkout.
    exports = ROOT / "tests/readers/exports"
    arguments = [exports / "plain.csv", "--layout", exports / "layout.toml", "--out", tmp_path]
    assert run_cli("solve", *arguments, cwd=site).returncode == 0
    assert (tmp_path / "report.html").exists()

    # The mark shows that it is the wheel's page that is served, and not the checkout's.
    static = site / "pickwave/_web/static"
    with open(static / "index.html", "a", encoding="utf-8") as page:
        page.write("<!-- from the wheel -->")
    with Server(tmp_path, env={"PYTHONPATH": str(site)}) as server:
        assert "from the wheel" in server.client.get("/").text
        for path in static.rglob("*.*"):
            reply = server.client.get(f"/static/{path.relative_to(static).as_posix()}")
            assert reply.content == path.read_bytes()
        example = server.client.get("/v1/example").json()
        files = {name.partition(".")[0]: (name, text) for name, text in example.items()}
        options = {"options": '{"method": "fifo", "router": "dp"}'}
        wave_id = server.client.post("/v1/waves", files=files, data=options).json()["id"]
        assert server.wait_until(wave_id, "ended")["state"] == "done"


def test_help_loads_nothing_of_the_web_server():
    command = [sys.executable, "-X", "importtime", "-m", "pickwave", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "serve" in done.stdout and "click" in imported
    assert not imported & {"fastapi", "starlette", "uvicorn", "pickwave._web"}
