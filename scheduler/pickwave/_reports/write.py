"""Writing a plan out."""

from os import PathLike

from pickwave._reports.folder import PAGE, PICK_LISTS, PLAN, replace_files
from pickwave._reports.page import render_page
from pickwave._reports.pick_lists import render_csv
from pickwave_common.checker import check_plan
from pickwave_common.errors import InputError
from pickwave_common.plan import Plan
from pickwave_common.wave import Wave


def write_plan(plan: Plan, wave: Wave, directory: str | PathLike[str]) -> None:
    """Write plan.json, picklists.csv and report.html into `directory`: all three, or none.

    Raises `InputError` if that fails, or if the plan does not pass the checker on this wave.
    """
    if faults := check_plan(plan, wave):
        more = f" (and {len(faults) - 1:,} more)" if len(faults) > 1 else ""
        raise InputError(
            f"the plan does not fit the wave, so nothing is written: {faults[0]}{more}"
        )
    with replace_files(directory) as write:
        write(PLAN, [plan.to_json(), "\n"])
        write(PICK_LISTS, render_csv(plan))
        write(PAGE, render_page(plan, wave))
