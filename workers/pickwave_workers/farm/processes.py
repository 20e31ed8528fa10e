"""What Linux says of a process."""

from pathlib import Path
from typing import Literal

ProcessState = Literal["running", "waiting", "stopped", "dead"]

_BY_LETTER: dict[str, ProcessState] = {
    "R": "running",
    "T": "stopped",
    "t": "stopped",
    "Z": "dead",
    "X": "dead",
}


def process_state(pid: int) -> ProcessState:
    try:
        status = Path(f"/proc/{pid}/stat").read_bytes()
    except (FileNotFoundError, ProcessLookupError):
        return "dead"
    # The state's letter follows the program's name, which is in brackets and may hold anything.
    letter = status.rpartition(b")")[2].split()[0].decode()
    return _BY_LETTER.get(letter, "waiting")
