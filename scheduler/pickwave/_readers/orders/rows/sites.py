"""Keeps two sites, or two zones with the same bin names, from being merged into one floor."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import compress
from typing import NamedTuple

from pickwave._readers.answers import answer
from pickwave._readers.orders.export import Export
from pickwave._readers.orders.places import Places, Surroundings
from pickwave._readers.orders.vocabulary import header_words as hw
from pickwave._readers.orders.vocabulary.states import State, stock_state
from pickwave._readers.orders.vocabulary.words import words_of
from pickwave._readers.problems import quote, quote_all
from pickwave._readers.tables.table import Column

_MOST_ANSWERS = 6
# In Odoo's paths, what stands before the main location is the warehouse.
_BEFORE_STOCK = re.compile(
    r"(.*?)/(?:stock|bestand|lager|existencias|voorraad)(?:/|$)", re.IGNORECASE
)


class SiteColumn(NamedTuple):
    """A column that names sites: each cell's site, and each site's cells as --only takes them."""

    column: Column
    site_of: dict[str, str]
    patterns: dict[str, list[str]]


def settle_sites(
    export: Export, bins: Column | None, places: Places, of_orders: dict[str, set[str]]
) -> dict[str, set[str]]:
    """Ask which site is meant if there are several, and return the sites by how they are spelt.

    For the stock, `of_orders` is what this returned for the orders: their site is then the one.
    """
    around = places.surroundings(bins) if bins else {}
    wanted = {site for sites in of_orders.values() for site in sites}
    if bins and export.kind == "stock":
        _drop_blocked_bins(export, bins, places, around)
    found: dict[str, set[str]] = {}
    for sites in _site_columns(export, bins, around):
        column = sites.column
        if wanted & {site.casefold() for site in sites.patterns}:
            _drop_other_sites(export, sites, wanted)
        present = _present_sites(sites, bins if export.kind == "stock" else None)
        # Two tables spell their sites alike only under one header, or if both write paths.
        in_paths = any(map(_site_in_path, sites.site_of))
        spelling = "paths" if in_paths else "round bins" if column is bins else column.key
        found.setdefault(spelling, set()).update(site.casefold() for site in present)
        differs = of_orders.get(spelling) and present and not wanted & found[spelling]
        if column.position not in export.kept_by_user and (len(present) > 1 or differs):
            _ask_which_site(export, sites, present)
            return found
        if column is not bins and present:
            export.mark_read("site", column)
    if bins:
        _ask_about_shared_names(export, bins, places, around)
    return found


def _site_columns(
    export: Export, bins: Column | None, around: dict[str, Surroundings]
) -> Iterator[SiteColumn]:
    # With Shopify's stock, naming the bin column has always said that all is on one floor.
    if not (bins and bins.key == "binname" and "bin" in export.given):
        for column in export.columns("site"):
            site_of = {cell: _site_in_path(cell) or cell for cell in dict.fromkeys(column.cells)}
            yield SiteColumn(column, site_of, _cells_by_site(site_of, {}))
    if bins:
        site_of = {cell: _site_around(text) for cell, text in around.items()}
        patterns = {cell: text.pattern for cell, text in around.items()}
        yield SiteColumn(bins, site_of, _cells_by_site(site_of, patterns))


def _cells_by_site(site_of: dict[str, str], patterns: dict[str, str]) -> dict[str, list[str]]:
    by_site: dict[str, dict[str, None]] = defaultdict(dict)
    for cell, site in site_of.items():
        if site:
            pattern = f"{site}/*" if patterns and cell.startswith(f"{site}/") else None
            by_site[site][pattern or patterns.get(cell, cell)] = None
    return {site: list(cells) for site, cells in by_site.items()}


def _site_in_path(path: str) -> str:
    match = _BEFORE_STOCK.match(path)
    return match[1] if match else ""


def _site_around(text: Surroundings) -> str:
    """The site that the text round a bin's name gives. Any other text is taken for a zone."""
    steps = [step.strip() for step in text.before.strip(" /-:").split("/")]
    if site := _site_in_path(text.before):
        return site
    if len(steps) > 1 or hw.SITE.any_in(words_of(steps[0])):
        return steps[0]
    if text.after.startswith(" - ") or hw.SITE.any_in(words_of(text.after)):
        return text.after.strip(" -()")  # ERPNext ends every name with its company's.
    return ""


def _present_sites(sites: SiteColumn, bins: Column | None) -> list[str]:
    """The sites of the remaining rows, as first spelt. With `bins`, of the rows that have one."""
    cells = compress(sites.column.cells, bins.cells) if bins else sites.column.cells
    spellings: dict[str, str] = {}
    for cell in dict.fromkeys(cells):
        if site := sites.site_of.get(cell):
            spellings.setdefault(site.casefold(), site)
    return list(spellings.values())


def _drop_other_sites(export: Export, sites: SiteColumn, wanted: set[str]) -> None:
    if sites.column.position in export.kept_by_user:
        return
    reasons = {
        cell: f"at another site than the orders', {quote(site)}"
        for cell, site in sites.site_of.items()
        if site and site.casefold() not in wanted
    }
    export.leave_out_cells(sites.column, reasons)


def _drop_blocked_bins(
    export: Export, bins: Column, places: Places, around: dict[str, Surroundings]
) -> None:
    """Drop the stock in places such as "C-06-1 Rejected" and "WH/Quarantine"."""
    texts = {cell: f"{text.before} {text.after}".strip() for cell, text in around.items()}
    texts |= {cell: cell for cell in dict.fromkeys(bins.cells) if not places.bin_of(cell)}
    blocked = [cell for cell, text in texts.items() if stock_state(text) is State.BLOCKED]
    patterns = [p.casefold() for p in export.settings.only.get(export.flag_name(bins), ())]
    blocked = [cell for cell in blocked if cell.casefold() not in patterns]
    reason = f"whose {quote(bins.name)} is {quote_all(blocked)} ({State.BLOCKED})"
    export.leave_out_cells(bins, dict.fromkeys(blocked, reason))


def _ask_which_site(export: Export, sites: SiteColumn, present: list[str]) -> None:
    column = sites.column
    text = f"{quote(column.name)} names several sites, {quote_all(present)}, and a layout is of one"
    if len(present) == 1:
        text = f"{quote(column.name)} is {quote(present[0])}, which is not the site of the orders"
    unsited = [cell for cell in dict.fromkeys(column.cells) if not sites.site_of.get(cell)]
    _ask(export, column, text, {site: sites.patterns[site] + unsited for site in present})


def _ask_about_shared_names(
    export: Export, bins: Column, places: Places, around: dict[str, Surroundings]
) -> None:
    """Zones change nothing, unless two of them use one bin name."""
    zones = {cell: text.pattern for cell, text in around.items()}
    for column in (bins, *export.columns("zone")):
        if column.position in export.kept_by_user or (column is bins and not around):
            continue
        zones_of: dict[str, dict[str, None]] = defaultdict(dict)
        for cell, place in dict.fromkeys(zip(column.cells, bins.cells, strict=True)):
            zone = zones.get(cell) if column is bins else cell
            if zone and (found := places.bin_of(place)):
                zones_of[found.name][zone] = None
        shared = next((name for name, used in zones_of.items() if _are_different(list(used))), None)
        if shared:
            text = (
                f"{quote(column.name)} has a bin {shared} in each of "
                f"{quote_all(zones_of[shared])}, and the layout has only one"
            )
            every_zone = dict.fromkeys(zone for used in zones_of.values() for zone in used)
            _ask(export, column, text, {zone: [zone] for zone in every_zone})


def _are_different(zones: list[str]) -> bool:
    """ "Stock/*" and "WH/Stock/*" are one place, written in two ways."""
    longest = max(zones, key=len).casefold()
    steps = (zone.casefold() for zone in zones)
    return not all(longest == zone or longest.endswith("/" + zone) for zone in steps)


def _ask(export: Export, column: Column, text: str, cells_by_place: dict[str, list[str]]) -> None:
    if column.position < 0:
        export.table.fault(0, f"{text}; list the bins under their whole names in the layout")
        return
    name = export.flag_name(column)
    answers = [
        answer(f"plan {quote(place)} as this floor", only={name: cells})
        for place, cells in list(cells_by_place.items())[:_MOST_ANSWERS]
    ]
    if len(cells_by_place) > 1:
        text += "; if several lie on this floor, list them with commas"
    export.table.ask(column, text, answers, several=True)
