"""What the page remembers of the site from one day to the next. Orders and stock never are."""

from typing import Any, Literal

from msgspec import Struct

MAX_MEGABYTES = 20


class SiteFile(Struct, frozen=True):
    """In JSON, `content` is base64."""

    name: str
    content: bytes


class SiteFloor(Struct, frozen=True, kw_only=True):
    """The floor's form as it was filled in, and the layout file and tables that it gave."""

    kind: Literal["measured", "drawn", "file"]
    fields: dict[str, str | bool]
    layout: SiteFile
    tables: list[SiteFile] = []


class SiteAnswer(Struct, frozen=True):
    """An answer about the site's exports: in words, and as options of a wave."""

    label: str
    options: dict[str, Any]


class Site(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """`shift` is the form of pickers and times. With `needs_stock`, the last wave had a stock."""

    floor: SiteFloor | None = None
    answers: list[SiteAnswer] = []
    kits: SiteFile | None = None
    shift: dict[str, str | bool] = {}
    needs_stock: bool = False
