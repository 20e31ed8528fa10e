import subprocess
import sys
import zipfile

from tests.support import ROOT, run_cli


def test_the_wheel_solves_and_reports_outside_the_checkout(tmp_path):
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
