// How the files were read: each column's role, and every row that is left out.

import { element, notice, paragraph } from "./dom.js";
import { capital, count, lineList, number, plain, roleName } from "./words.js";

const ORDERS_SHOWN = 12;
const UNUSED_SHOWN = 15;

export function account(preview) {
  const [orders, stock] = preview.tables;
  return [
    orders && tableAccount(orders, "Columns of the orders"),
    unplannedBox(preview.unplanned, preview.num_unplanned),
    stock && tableAccount(stock, "Columns of the stock"),
    preview.notes.length > 0 && element("h3", {}, "Worth knowing"),
    preview.notes.map((note) => paragraph(plain(note), "muted")),
  ];
}

export function unplannedBox(unplanned, total) {
  if (!total) return null;
  const items = unplanned.slice(0, ORDERS_SHOWN).map(({ order, reason }) => `Order ${order}, ${plain(reason)}`);
  const more = total > items.length && `And ${number(total - items.length)} more. The report lists them all.`;
  return notice(`${count(total, "order")} left out, and on no pick list`, [...items, more]);
}

function tableAccount(table, title) {
  const role = ([name, header]) =>
    element("div", {}, element("dt", {}, roleName(name)), element("dd", {}, header));
  return [
    element("h3", {}, title),
    element("dl", { className: "roles" }, table.roles.map(role)),
    unusedColumns(table),
    rowsLeftOut(table),
  ];
}

function unusedColumns({ headers, roles }) {
  const isUsed = (header) => roles.some(([, read]) => read === header || read.includes(`{${header}}`));
  const unused = headers.filter((header) => header && !isUsed(header));
  const more = unused.length > UNUSED_SHOWN ? ` and ${unused.length - UNUSED_SHOWN} more` : "";
  const names = unused.slice(0, UNUSED_SHOWN).join(", ");
  return names && paragraph(`Other columns: ${names}${more}.`, "muted unused");
}

function rowsLeftOut({ rows, used, skipped }) {
  if (used === rows) return paragraph(`${count(rows, "row")}, and none left out.`, "muted unused");
  const item = (group) => [
    capital(`${count(group.count, "row")} ${plain(group.reason)}`),
    element("small", {}, ` (${lineList(group.lines, group.count)})`),
  ];
  return notice(`${number(rows - used)} of ${count(rows, "row")} left out`, skipped.map(item));
}
