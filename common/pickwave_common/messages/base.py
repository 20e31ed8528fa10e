"""What every job and every result has."""

from typing import ClassVar

from msgspec import Struct


class Job(Struct, kw_only=True, tag_field="kind"):
    """A piece of work that is safe to run twice. `seconds` is its time limit, if it has one."""

    queue: ClassVar[str] = "batching"

    seconds: float | None = None

    @property
    def kind(self) -> str:
        return str(self.__struct_config__.tag)


class Result(Struct, kw_only=True, tag_field="kind"):
    """A job's answer, with the time it took and, where SCIP ran, what SCIP did."""

    seconds: float = 0.0
    nodes: int = 0
    cuts: int = 0
    gap: float | None = None
