"""Zones, in a column or as text round a bin's name. Most change nothing."""

from collections import defaultdict

from pickwave._readers.answers import answer
from pickwave._readers.orders.export import Export
from pickwave._readers.orders.places import Places, Surroundings
from pickwave._readers.orders.vocabulary.states import State, stock_state
from pickwave._readers.problems import quote, quote_all
from pickwave._readers.tables.table import Column

_MOST_ANSWERS = 6
_BARE_NAME = "*"
"""In place of the pattern of a zone, for a bin's name with no text round it."""


def settle_blocked_bins(
    export: Export, bins: Column, places: Places, around: dict[str, Surroundings]
) -> None:
    """Drop the stock in places such as "C-06-1 Rejected"; ask about a line that names one."""
    texts = {cell: f"{text.before} {text.after}".strip() for cell, text in around.items()}
    if export.kind == "stock":
        texts |= {cell: cell for cell in dict.fromkeys(bins.cells) if not places.bin_of(cell)}
    blocked = [cell for cell, text in texts.items() if stock_state(text) is State.BLOCKED]
    name = export.flag_name(bins)
    # A pattern that keeps a whole site is no wish for that site's rejected goods.
    wished = [p for p in export.settings.only.get(name, ()) if stock_state(p) is State.BLOCKED]
    if not blocked or wished:
        return
    if export.kind == "stock":
        reason = f"whose {quote(bins.name)} is {quote_all(blocked)} ({State.BLOCKED})"
        export.leave_out_cells(bins, dict.fromkeys(blocked, reason))
    elif bins.position >= 0 and len(blocked) < len(set(bins.cells)):
        patterns = list(dict.fromkeys(around[cell].pattern for cell in blocked))
        answers = [
            answer("leave those lines out", exclude={name: patterns}),
            answer("pick them", only={name: [*patterns, "*"]}),
        ]
        text = f"{bins.name} {quote_all(blocked)} seems to hold blocked goods"
        export.table.ask(bins, text, answers, bins.cells.index(blocked[0]))


def ask_about_shared_names(
    export: Export, bins: Column, places: Places, around: dict[str, Surroundings]
) -> None:
    """Ask which zone is meant if two of them use one bin name."""
    for column in (bins, *export.columns("zone")):
        if column.position in export.kept_by_user or (column is bins and not around):
            continue
        zones_of: dict[str, dict[str, None]] = defaultdict(dict)
        for cell, place in dict.fromkeys(zip(column.cells, bins.cells, strict=True)):
            zone = cell
            if column is bins:
                zone = around[cell].pattern if cell in around else _BARE_NAME
            if zone and (found := places.bin_of(place)):
                zones_of[found.name][zone] = None
        shared = next((name for name, used in zones_of.items() if _are_different(list(used))), None)
        if shared:
            names = quote_all(map(_zone_name, zones_of[shared]))
            text = f"{quote(column.name)} has a bin {shared} in each of {names}; the layout has one"
            every_zone = dict.fromkeys(zone for used in zones_of.values() for zone in used)
            ask_which_place(export, column, text, {_zone_name(z): [z] for z in every_zone})


def ask_which_place(
    export: Export, column: Column, text: str, cells_by_place: dict[str, list[str]]
) -> None:
    """Ask which of these sites or zones the layout describes."""
    if column.position < 0:
        export.table.fault(0, f"{text}; list the bins under their whole names in the layout")
        return
    name = export.flag_name(column)
    answers = []
    for place, cells in list(cells_by_place.items())[:_MOST_ANSWERS]:
        if place:
            answers.append(answer(f"plan {quote(place)} as this floor", only={name: cells}))
        else:
            others = [cell for key, cells in cells_by_place.items() if key for cell in cells]
            answers.append(answer("plan the bins of no zone", exclude={name: others}))
    if "" in cells_by_place:
        answers.append(answer("take them for one place", only={name: ["*"]}))
    elif len(cells_by_place) > 1:
        text += "; if several lie on this floor, list them with commas"
    export.table.ask(column, text, answers, several="" not in cells_by_place)


def _zone_name(pattern: str) -> str:
    return pattern.replace("*", "").strip(" /-:()")


def _are_different(zones: list[str]) -> bool:
    """A path may be written in full or from a later step on: WH/Stock/*, Stock/* and * are one."""
    longest = max(zones, key=len).casefold()
    shorter = {zone.casefold() for zone in zones} - {longest}
    if longest.startswith("* - "):
        shorter.discard(_BARE_NAME)  # So may a name with or without ERPNext's company.
    return not all(longest.endswith("/" + zone) for zone in shorter)
