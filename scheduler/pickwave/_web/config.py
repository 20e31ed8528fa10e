"""What `pickwave serve` was started with."""

from dataclasses import dataclass, field
from ipaddress import ip_address
from pathlib import Path

from pickwave_common.errors import InputError

MIN_TOKEN_LENGTH = 16


@dataclass(frozen=True, kw_only=True)
class Limits:
    """`waiting` counts waves that have not ended, and `kept` all waves, ended or not."""

    upload_megabytes: int
    waiting: int
    kept: int
    keep_hours: float

    def __post_init__(self) -> None:
        if not self.keep_hours > 0:
            raise InputError(f"--keep-hours must be a number above zero, not {self.keep_hours}")


@dataclass(frozen=True, kw_only=True)
class Config:
    """Raises `InputError` for an address that others can reach, unless there is a token."""

    host: str
    port: int
    data: Path
    limits: Limits
    broker: str | None = field(default=None, repr=False)
    token: str | None = field(default=None, repr=False)
    metrics_address: tuple[str, int] | None = None

    def __post_init__(self) -> None:
        if self.token is None:
            if not is_loopback(self.host):
                raise InputError(
                    f"other machines can reach {self.host!r}, so it needs a token: set "
                    f"PICKWAVE_TOKEN to a secret of {MIN_TOKEN_LENGTH} characters or more"
                )
        elif len(self.token) < MIN_TOKEN_LENGTH:
            raise InputError(f"the token must have {MIN_TOKEN_LENGTH} characters or more")
        elif not all("!" <= letter <= "~" for letter in self.token):
            raise InputError("the token may hold only ASCII letters, digits and punctuation")


def is_loopback(host: str) -> bool:
    """Whether a name or address is this machine's alone. No other name is looked up."""
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"
