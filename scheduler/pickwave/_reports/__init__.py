"""The files that a plan is handed over in."""

from pickwave._reports.folder import ensure_writable
from pickwave._reports.write import write_plan

__all__ = ["ensure_writable", "write_plan"]
