import inspect
import re
from typing import Unpack, get_type_hints

import pytest
from mypy import api as mypy

import pickwave
from pickwave_common.keywords import SolveKeywords
from pickwave_common.options import Options
from tests.support import ROOT

WIDER = {"level_times", "pickers", "start", "replan", "started"}
"""The keywords that take more than `Options` stores."""

PROGRAM = """\
import pickwave
def plan(wave: pickwave.Wave, farm: pickwave.Farm) -> None:
    pickwave.solve(wave, method="pio", time_limit=5, level_times=[1, 2], progress=print)
    farm.submit(wave, priority=1, seed=2)
    pickwave.solve(wave, time_limt=5)
    pickwave.solve(wave, method="serch")
    farm.submit(wave, sed=2)
"""


def test_the_keywords_are_the_options_with_their_types():
    keywords, options = get_type_hints(SolveKeywords), get_type_hints(Options)
    assert keywords.keys() == options.keys()
    assert {name for name in options if keywords[name] != options[name]} <= WIDER


@pytest.mark.parametrize("function", [pickwave.solve, pickwave.Farm.submit])
def test_solve_and_submit_declare_them(function):
    assert inspect.get_annotations(function, eval_str=True)["options"] == Unpack[SolveKeywords]


def test_mypy_catches_a_misspelt_keyword_or_value(tmp_path):
    # Following only the modules that declare the keywords saves most of a minute.
    declaring = "pickwave,pickwave._api,pickwave._farm.client,pickwave_common.keywords"
    (tmp_path / "mypy.ini").write_text(
        f"[mypy]\nmypy_path = {ROOT / 'common'}:{ROOT / 'scheduler'}\nfollow_imports = skip\n"
        f"no_site_packages = True\ncache_dir = {tmp_path / 'cache'}\n"
        f"[mypy-{declaring},pickwave_common.options]\nfollow_imports = silent\n"
    )
    output, _, _ = mypy.run(["--config-file", str(tmp_path / "mypy.ini"), "-c", PROGRAM])
    assert re.findall(r"<string>:(\d+): error", output) == ["5", "6", "7"], output
    assert 'did you mean "time_limit"' in output


def test_the_reference_has_every_name_and_keyword():
    page = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    names = [
        *pickwave.__all__,
        *SolveKeywords.__annotations__,
        *inspect.signature(pickwave.read_wave).parameters,
        *(name for name in vars(pickwave.Farm) if not name.startswith("_")),
    ]
    assert [name for name in names if not re.search(rf"[`.]{name}\b", page)] == []
