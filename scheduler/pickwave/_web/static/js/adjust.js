// Telling the reader outright how to read a file.

import { actions, button, element, field, form } from "./dom.js";
import { roleName } from "./words.js";

const ROLES = {
  orders: ["order", "sku", "quantity", "bin", "name", "priority", "due", "unit_weight", "unit_volume"],
  stock: ["stock.sku", "stock.bin", "stock.quantity"],
};
const REQUIRED = ["order", "sku", "stock.sku"];
const FORMATS = {
  decimal: ["Decimals", { point: "1.5, with a point", comma: "1,5, with a comma" }],
  dates: ["Dates", { "day-first": "31/12, the day first", "month-first": "12/31, the month first" }],
  encoding: ["Letters", { "utf-8": "Unicode", cp1252: "Western European", cp1250: "Central European" }],
};
const AUTOMATIC = "Let Pickwave work it out";

/**
 * `outlines` has the headers and sheets of the orders and the stock, and `options` what is set.
 * `change.set(path, value, label)` sets one option, or with `undefined` unsets it.
 * `change.add(answer)` adds to the options, and `change.kits()` asks for a file of kits.
 */
export function adjustments(outlines, options, change) {
  const fields = (...controls) => element("div", { className: "fields" }, controls);
  const columns = (table) => ROLES[table].map((role) => roleChoice(role, outlines[table], options, change));
  const formats = Object.keys(FORMATS).map((name) => formatChoice(name, options, change));
  return [
    outlines.orders && [element("h3", {}, "Which column of the orders is which"), fields(columns("orders"))],
    outlines.stock && [element("h3", {}, "Which column of the stock is which"), fields(columns("stock"))],
    element("h3", {}, "How things are written"),
    fields(sheetChoice(outlines.orders, options, change), formats, priorityList(options, change)),
    outlines.orders && [element("h3", {}, "Leave out more rows"), exclusion(outlines.orders, change)],
    element("h3", {}, "Kits that are picked as their parts"),
    actions(button("Choose a table of kit, sku and quantity", change.kits)),
  ];
}

/** `choices` are pairs of a value and its words. */
function choice(id, choices, chosen, onChoose) {
  const option = ([value, words]) => element("option", { selected: value === chosen }, words);
  const select = element("select", { id }, choices.map(option));
  select.onchange = () => onChoose(...choices[select.selectedIndex]);
  return select;
}

function roleChoice(role, { headers }, options, change) {
  const chosen = options.columns?.[role];
  const names = [...new Set([...headers, chosen].filter(Boolean))];
  const choices = [[undefined, AUTOMATIC], ...names.map((name) => [name, name])];
  if (!REQUIRED.includes(role)) choices.push([null, "Read none"]);
  const what = roleName(role) + (role.startsWith("stock.") ? " in the stock" : "");
  const set = (header) =>
    change.set(["columns", role], header, `${what}: ${header ? `column '${header}'` : "read no column"}`);
  return field(what, choice(`role-${role}`, choices, chosen, set));
}

function formatChoice(name, options, change) {
  const [title, meanings] = FORMATS[name];
  const choices = [[undefined, AUTOMATIC], ...Object.entries(meanings)];
  const set = (value, words) => change.set([name], value, `${title}: ${words}`);
  return field(title, choice(`format-${name}`, choices, options[name], set));
}

function sheetChoice(outline, options, change) {
  if (!(outline?.sheets.length > 1)) return null;
  const choices = [[undefined, AUTOMATIC], ...outline.sheets.map((name) => [name, name])];
  const set = (name) => change.set(["sheet"], name, `Sheet: ${name}`);
  return field("Sheet of the orders", choice("format-sheet", choices, options.sheet, set));
}

function priorityList(options, change) {
  const input = element("input", { id: "urgent", value: options.urgent ?? "", placeholder: "gold, silver" });
  input.onchange = () => change.set(["urgent"], input.value || undefined, `Most urgent first: ${input.value}`);
  return field("Priorities, the most urgent first", input);
}

function exclusion({ headers }, change) {
  const column = element("select", {}, headers.map((name) => element("option", { value: name }, name)));
  const cell = element("input", { required: true });
  const submit = () =>
    change.add({
      label: `Column '${column.value}': leave out '${cell.value}'`,
      options: { exclude: { [column.value]: [cell.value] } },
    });
  const confirm = element("button", {}, "Leave them out");
  return form("fields", submit, field("Those whose column", column), field("says", cell), confirm);
}
