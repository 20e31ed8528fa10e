// A finished plan: what it saves, what needs attention, and the ways to its lists.

import { unplannedBox } from "./account.js";
import { actions, element, notice, paragraph } from "./dom.js";
import { count, duration, number, plain } from "./words.js";

const LATE_SHOWN = 5;

export function result(id, plan) {
  const link = (file, className, ...text) =>
    element("a", { href: `v1/waves/${id}/${file}`, target: "_blank", className }, text);
  const summary = [
    saving(plan),
    totals(plan),
    unplannedBox(plan.unplanned, plan.unplanned.length),
    lateBox(plan),
    actions(
      link("report.html#print", "button primary large", "Print the pick lists"),
      link("report.html", "button", "Open the report"),
      link("picklists.csv", "button", "Download as CSV"),
    ),
  ];
  const trolley = (route) =>
    link(`report.html#trolley-${route.id}`, "button", `Trolley ${route.id}`, trolleyWords(route));
  const notes = plan.notes.map((note) => paragraph(plain(note), "muted"));
  return [
    card(summary),
    card(element("h2", {}, "One trolley's list"), element("div", { className: "trolleys" }, plan.trolleys.map(trolley))),
    notes.length > 0 && card(element("details", {}, element("summary", {}, "Notes on this plan"), notes)),
  ];
}

const card = (...children) => element("div", { className: "card" }, children);

function saving({ distance, baseline }) {
  const percent = Math.round(100 * (1 - distance / baseline.distance));
  if (!(percent > 0)) return null;
  const share = element("b", { className: "good" }, `${percent}%`);
  return paragraph([share, " less walking than picking the orders as the export has them"], "figure");
}

function totals(plan) {
  const orders = new Set(plan.trolleys.flatMap((route) => route.orders));
  const picks = plan.trolleys.reduce((sum, route) => sum + route.picks.length, 0);
  const figures = { Trolleys: plan.trolleys.length, Orders: orders.size, Picks: picks, Distance: plan.distance };
  const figure = ([name, value]) => element("div", {}, element("dt", {}, name), element("dd", {}, number(value)));
  return element("dl", { className: "totals" }, Object.entries(figures).map(figure));
}

function lateBox({ late = [], pickers_needed: needed }) {
  if (!late.length) return null;
  const items = late.slice(0, LATE_SHOWN).map(({ order, seconds }) => `Order ${order}, by ${duration(seconds)}`);
  return notice(`${count(late.length, "order")} will be late`, [
    ...items,
    late.length > LATE_SHOWN && "The report lists the others.",
    needed && `About ${count(needed, "picker")} would save all those that more pickers can.`,
  ]);
}

function trolleyWords(route) {
  const picker = route.picker && element("small", {}, `Picker ${route.picker}`);
  return [element("small", {}, `${count(route.orders.length, "order")}, ${count(route.picks.length, "pick")}`), picker];
}
