"""The bins that a wave's tables name."""

from pickwave._readers.layouts.layout_file import Floor, UnknownBin
from pickwave._readers.orders.headers import SITE_SYSTEMS, header_key
from pickwave._readers.problems import quote
from pickwave._readers.tables.table import Column, Table
from pickwave_common.errors import InputError
from pickwave_common.floor.grid import Bin

_SAMPLED = 200


class Places:
    """Numbers the bins in the order in which they are first met."""

    def __init__(self, floor: Floor) -> None:
        self.floor = floor
        self.bins: dict[Bin, int] = {}
        self._found: dict[str, int | str] = {}

    def find(self, text: str) -> int | str:
        """The bin's index, or why there is no such bin."""
        if text not in self._found:
            try:
                self._found[text] = self.bins.setdefault(self.floor.find_bin(text), len(self.bins))
            except UnknownBin as error:
                self._found[text] = str(error)
        return self._found[text]

    def column(self, table: Table, *, optional: bool) -> Column | None:
        """The table's bins. A header such as Location or Warehouse often means the whole site."""
        if any(header_key(name) in SITE_SYSTEMS for name in table.header.names):
            _refuse_several_sites(table)
            return table.column("bin", lambda _: False)
        found = table.column("bin", self._names_bins)
        return found if found or optional else table.column("bin")

    def _names_bins(self, column: Column) -> bool:
        return any(map(self._is_bin, list(dict.fromkeys(filter(None, column.cells)))[:_SAMPLED]))

    def _is_bin(self, text: str) -> bool:
        try:
            self.floor.find_bin(text)
        except UnknownBin:
            return False
        return True


def _refuse_several_sites(table: Table) -> None:
    """Two sites may well use the same bin names, and only one of them is this floor."""
    bins = [table.columns[index].cells for index in table.header.clear.get("bin", ())]
    if not bins or "bin" in table.wanted.given:
        return
    for column in (table.columns[index] for index in table.header.vague.get("bin", ())):
        sites = list(
            dict.fromkeys(s for s, b in zip(column.cells, bins[0], strict=True) if s and b)
        )
        if len(sites) > 1:
            name = table.header.names[table.header.clear["bin"][0]]
            raise InputError(
                f"{table.file}: {quote(column.name)} names several sites, such as "
                f"{quote(sites[0])} and {quote(sites[1])}; export one site, or if all are on this "
                f"floor add {table.wanted.flag}bin={quote(name)}"
            )
