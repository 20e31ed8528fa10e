"""Which columns of the orders or the stock to load, given their headers and the user's settings."""

from pickwave._readers.orders.header_plan import HeaderPlan, TableKind
from pickwave._readers.orders.headers import (
    LINE_IDS,
    ORDER_COLUMNS,
    ORDER_DETAILS,
    STOCK_COLUMNS,
    STOCK_DETAILS,
)
from pickwave._readers.orders.vocabulary.header_roles import HARMLESS
from pickwave._readers.orders.vocabulary.header_words import EXPIRY
from pickwave._readers.orders.vocabulary.words import words_of
from pickwave._readers.settings import STOCK_PREFIX, Settings, own
from pickwave._readers.tables.header_names import Names
from pickwave._readers.tables.header_row import Candidates, Header, Wanted, joined_parts, named

# A few of an order's own columns, such as the customer, show whether later rows leave them blank.
_WITNESSES = 4
# Naming a column in one of these roles adds it to those that were found.
_SHARED_ROLES = ("state", "site", "done", "cancelled", "reserved", "blocked")


class ColumnSearch:
    """`prefix` starts this table's names in the settings, and `given` holds its named columns."""

    def __init__(self, kind: TableKind, settings: Settings) -> None:
        self.kind, self.settings = kind, settings
        self.prefix = STOCK_PREFIX if kind == "stock" else ""
        self.given = settings.given_columns(self.prefix)
        self._plans: dict[tuple[str, ...], HeaderPlan] = {}

    def plan_of(self, names: list[str]) -> HeaderPlan:
        if tuple(names) not in self._plans:
            self._plans[tuple(names)] = HeaderPlan(names, self.kind)
        return self._plans[tuple(names)]

    def wanted(self) -> Wanted:
        """The table to look for."""
        orders = self.kind == "orders"
        details = dict.fromkeys(ORDER_DETAILS if orders else STOCK_DETAILS, Names(frozenset()))
        return Wanted(
            roles=(ORDER_COLUMNS if orders else STOCK_COLUMNS) | details,
            required=frozenset({"order", "sku", "quantity"} if orders else {"sku"}),
            given=self.given,
            flag=f"--column {self.prefix}",
            topic="" if orders else "stock",
            match=self._candidates,
            also_read=self._further_columns,
        )

    def _candidates(self, names: list[str]) -> tuple[Candidates, Candidates]:
        if len(names) == 1 and not self.given:
            return {}, {}  # Under the wrong separator, a whole row is one cell.
        plan = self.plan_of(names)
        ignored = self._ignored(names)

        def heeded(candidates: Candidates) -> Candidates:
            return {role: [i for i in at if i not in ignored] for role, at in candidates.items()}

        return heeded(plan.clear), heeded(plan.vague)

    def _further_columns(self, names: list[str]) -> set[int]:
        plan = self.plan_of(names)
        headers = self.settings.named_columns(self.prefix) + plan.system.variant_headers
        if "parent" in plan.roles:
            headers += LINE_IDS
        if self.kind == "stock":
            headers += [name for name in names if EXPIRY.any_in(words_of(name))]
        return {
            *(index for index, role in enumerate(plan.roles) if role != HARMLESS),
            *plan.with_role(HARMLESS)[: _WITNESSES if self.kind == "orders" else 0],
            *(index for header in headers for index in named(header, names)),
        }

    def _ignored(self, names: list[str]) -> set[int]:
        headers = own(self.settings.ignore, self.prefix)
        return {index for header in headers for index in named(header, names)}

    def detail_roles(self, top: Header) -> dict[int, str]:
        """Each loaded column's further role. A role that the user gave is no other column's."""
        ignored = self._ignored(top.names)
        main_roles = ORDER_COLUMNS if self.kind == "orders" else STOCK_COLUMNS
        # An unused candidate for a quantity may still say something, unlike one for a due time.
        spoken_for = {
            index
            for role, indices in top.clear.items()
            if role in main_roles and role not in ("quantity", "bin")
            for index in indices
            if not joined_parts(self.given.get(role, ""), top.names)
        }
        roles = {
            index: role
            for index, role in enumerate(self.plan_of(top.names).roles)
            if role != HARMLESS and index not in ignored and index not in spoken_for
            if role not in self.given or role in (*main_roles, *_SHARED_ROLES)
        }
        for role in self.given.keys() - main_roles.keys():
            if not self.given[role] and role != "reserved":
                roles = {index: other for index, other in roles.items() if other != role}
            roles.update(dict.fromkeys(top.clear.get(role, ()), role))
        return dict(sorted(roles.items()))
