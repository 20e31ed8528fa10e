"""Gives every header of the orders or of the stock a role, before any cell is read."""

import re
from collections import defaultdict
from collections.abc import Mapping
from typing import Literal

from pickwave._readers.orders.headers import (
    FURTHER_HEADERS,
    FURTHER_VAGUE_HEADERS,
    ORDER_COLUMNS,
    STOCK_COLUMNS,
)
from pickwave._readers.orders.systems import recognise
from pickwave._readers.orders.vocabulary import header_words
from pickwave._readers.orders.vocabulary.header_roles import (
    HARMLESS,
    OTHER,
    UNKNOWN,
    order_role,
    stock_role,
)
from pickwave._readers.orders.vocabulary.words import words_of
from pickwave._readers.tables.header_names import Names, header_key, header_keys
from pickwave._readers.tables.header_row import Candidates
from pickwave._readers.units import find_unit

TableKind = Literal["orders", "stock"]

# A child table's headers, as in "Order Lines/Quantity", "line_items.sku" and "Qty (Items)".
_CHILD_FORMS = (
    re.compile(r"(?P<table>[^/]+)/(?P<field>.+)"),
    re.compile(r"(?P<table>\w+)\.(?P<field>\w.*)"),
    re.compile(r"(?P<field>.+) \((?P<table>[^()]+)\)"),
)
_PARENT_IDS = ("id", "no", "number")
_QUALIFIED_QUANTITIES = (
    *("outstanding", "done", "cancelled", "base_quantity", "billed_quantity"),
    *("available", "reserved", "blocked", "factor", "pack_size"),
)


class HeaderPlan:
    """A row of headers, understood.

    `clear` and `vague` hold the candidates for the main roles, of which one column each is read.
    `roles` holds the role that each column has if it is not read in a main role. `child_columns`
    are those of the lines, where the headers tell them from the order's own.
    """

    def __init__(self, names: list[str], kind: TableKind) -> None:
        self.names = names
        self.system = recognise(names)
        fields = _child_fields(names) if kind == "orders" else {}
        self.child_columns = frozenset(fields)
        self.fields = [fields.get(index, name) for index, name in enumerate(names)]
        role_of = order_role if kind == "orders" else stock_role
        self.roles = [role_of(words_of(field)) for field in self.fields]
        self.clear: Candidates = {}
        self.vague: Candidates = {}
        main_roles = ORDER_COLUMNS if kind == "orders" else STOCK_COLUMNS
        known = self._apply_system(getattr(self.system, kind), main_roles)
        self._keys = {i: _keys_of(f) for i, f in enumerate(self.fields) if i not in known}
        for role, headers in main_roles.items():
            if role not in self.clear:
                self._find_candidates(role, headers)
        self._add_stand_ins(kind)

    def with_role(self, role: str) -> list[int]:
        return [index for index, other in enumerate(self.roles) if other == role]

    def _apply_system(self, by_role: dict[str, list[str]], main: Mapping[str, Names]) -> set[int]:
        """Give the system's own headers their roles, and return their positions."""
        positions = defaultdict(list)
        for index, name in enumerate(self.names):
            positions[header_key(name)].append(index)
        known = set()
        for role, headers in by_role.items():
            for found in filter(None, (positions[header_key(header)] for header in headers)):
                known.update(found)
                for index in found:
                    self.roles[index] = HARMLESS if role in main else role
                if role in main:
                    self.clear.setdefault(role, found)
        return known

    def _find_candidates(self, role: str, headers: Names) -> None:
        clear = self._matching(headers.clear)
        if role == "quantity":
            # The brackets of "Quantity (shipped)" hold no unit.
            clear = [index for index in clear if self.roles[index] not in _QUALIFIED_QUANTITIES]
            clear = clear or [index for index in self.with_role(role) if index in self._keys]
        for further in FURTHER_HEADERS.get(role, ()):
            clear = clear or self._matching(further)
        vague = self._matching(headers.vague)
        if role in FURTHER_VAGUE_HEADERS and (role == "bin" or not vague):
            vague += self._matching(FURTHER_VAGUE_HEADERS[role].clear)
        # A child table's "Warehouse" is the line's own, where its parent's is only a default.
        clear = [index for index in clear if index in self.child_columns] or clear
        if clear:
            self.clear[role] = clear
        if vague:
            self.vague[role] = vague

    def _add_stand_ins(self, kind: TableKind) -> None:
        """Let other columns serve where a needed role has no candidate."""
        with_sku = [i for i, field in enumerate(self.fields) if "sku" in words_of(field)]
        codes = [i for i in with_sku if self.roles[i] in (UNKNOWN, OTHER, "variant")]
        names = [i for i in self.with_role("name") if self.fields[i].lower() != "name"]
        stand_ins = {"sku": codes if len(codes) == 1 else names}
        if kind == "orders":
            stand_ins["quantity"] = self.with_role("outstanding") or self.with_role("base_quantity")
        for role, found in stand_ins.items():
            if found and role not in self.clear and role not in self.vague:
                self.vague[role] = found[:1]
        if self.child_columns and "order" not in self.clear:
            ids = [i for i, name in enumerate(self.names) if header_key(name) in _PARENT_IDS]
            if ids:
                self.clear["order"] = ids[:1]

    def _matching(self, keys: frozenset[str]) -> list[int]:
        return [index for index, own_keys in self._keys.items() if own_keys & keys]


def _keys_of(header: str) -> set[str]:
    """The header's keys, with one that lacks the unit of "weight_kg"."""
    *others, last = words_of(header) or ("",)
    return header_keys(header) | ({"".join(others)} if others and find_unit(last) else set())


def _child_fields(names: list[str]) -> dict[int, str]:
    """The headers of the child table that holds the lines, without that table's name."""
    for form in _CHILD_FORMS:
        tables: dict[str, dict[int, str]] = defaultdict(dict)
        for index, name in enumerate(names):
            if match := form.fullmatch(name[:200]):
                tables[match["table"]][index] = match["field"]
        for fields in tables.values():
            keys = {header_key(field) for field in fields.values()}
            sku = ORDER_COLUMNS["sku"]
            has_product = keys & (sku.clear | sku.vague | FURTHER_HEADERS["sku"][0])
            counts = (header_words.QUANTITY.any_in(words_of(field)) for field in fields.values())
            if has_product and ("demand" in keys or any(counts)):
                return fields
    return {}
