"""Keeps two sites from being merged into one floor."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import compress
from typing import NamedTuple

from pickwave._readers.orders.export import Export
from pickwave._readers.orders.places import Places, Surroundings
from pickwave._readers.orders.rows.zones import (
    ask_about_shared_names,
    ask_which_place,
    settle_blocked_bins,
)
from pickwave._readers.orders.vocabulary import header_words as hw
from pickwave._readers.orders.vocabulary.words import words_of
from pickwave._readers.problems import quote, quote_all
from pickwave._readers.tables.table import Column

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
    if bins:
        settle_blocked_bins(export, bins, places, around)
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
        ask_about_shared_names(export, bins, places, around)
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


def _ask_which_site(export: Export, sites: SiteColumn, present: list[str]) -> None:
    column = sites.column
    text = f"{quote(column.name)} names several sites, {quote_all(present)}, and a layout is of one"
    if len(present) == 1:
        text = f"{quote(column.name)} is {quote(present[0])}, which is not the site of the orders"
    unsited = [cell for cell in dict.fromkeys(column.cells) if not sites.site_of.get(cell)]
    ask_which_place(
        export, column, text, {site: sites.patterns[site] + unsited for site in present}
    )
