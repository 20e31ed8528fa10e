// What is wrong with the files, and the ways out.

import { actions, button, element, notice } from "./dom.js";
import { capital, count, lineList, plain } from "./words.js";

const MOST_SHOWN = 12;
const READING_FLAGS = /--(column|sheet|decimal|dates|except|only|kits|urgent|encoding)\b/;

/** Null if the refusal has only questions. `remedies` are the functions that the buttons call. */
export function faultBox(refusal, remedies) {
  const asked = new Set(refusal.questions.map((question) => question.text));
  const faults = refusal.faults.filter((fault) => !asked.has(fault.cause));
  if (!faults.length && asked.size) return null;
  const items = faults.length ? faultItems(faults, refusal.num_faults - asked.size) : [refusal.message];
  const buttons = remedyButtons(refusal, remedies);
  return notice("This cannot be planned as it is", items, "bad", buttons.length > 0 && actions(buttons));
}

/** One item for each cause, however many lines have it. */
export function faultItems(faults, total = faults.length) {
  const groups = new Map();
  for (const { file, line, cause } of faults) {
    const key = JSON.stringify([file, cause]);
    if (!groups.has(key)) groups.set(key, { file, cause, lines: [] });
    groups.get(key).lines.push(line);
  }
  const shown = [...groups.values()].slice(0, MOST_SHOWN);
  const hidden = total - shown.reduce((sum, group) => sum + group.lines.length, 0);
  return [...shown.map(faultItem), hidden > 0 && `And ${count(hidden, "more fault")}.`];
}

function faultItem({ file, cause, lines }) {
  const place = [file, lines[0] && lineList(lines)].filter(Boolean).join(", ");
  return [capital(plain(cause)), place && element("small", {}, ` (${place})`)];
}

function remedyButtons(refusal, remedies) {
  const says = (pattern) => pattern.test(refusal.message);
  const leaveOut = `Leave out ${count(refusal.bad_orders, "order")} and plan the rest`;
  return [
    says(/--stock\b/) && button("Add a stock file", remedies.addStock),
    says(/--split-orders/) && button("Spread large orders over several trolleys", remedies.split),
    says(READING_FLAGS) && button("Change how the file is read", remedies.adjust),
    says(/unknown bin|too large for a trolley|no tour|--column unit_/) &&
      element("a", { className: "button", href: "#floor" }, "Change the floor or trolley"),
    refusal.bad_orders > 0 && button(leaveOut, remedies.skip),
    ["offline", "busy", "internal"].includes(refusal.kind) && button("Try again", remedies.retry),
  ].filter(Boolean);
}
