// What the server remembers of the site: its floor, its answers and its shift.

import { call } from "./api.js";
import { showTrouble } from "./dom.js";

let own = null;
let example = null;
let saving = Promise.resolve(true);

/** Take what the server remembers, unless this page has changes that the server lacks. */
export async function loadSite() {
  const lastSave = saving;
  if (!(await lastSave)) return;
  const stored = await call("GET", "site");
  if (saving === lastSave) own = stored;
}

/** The site in use. The example wave has one of its own, which is never saved. */
export const site = () => example ?? own;

export const isExample = () => example !== null;

export function enterExample(floor) {
  example = { floor, answers: [], kits: null, shift: {}, needs_stock: false };
}

export function leaveExample() {
  example = null;
}

/** Change the site. Changes are saved one after another, so that the last one stays. */
export function remember(changes) {
  Object.assign(site(), changes);
  if (isExample()) return;
  const save = () => call("PUT", "site", JSON.stringify(own), { "Content-Type": "application/json" });
  const complain = (error) => {
    showTrouble(`This could not be remembered for next time. ${error.message}`);
    return false;
  };
  saving = saving.then(save).then(() => true, complain);
}

/** The options of all the answers. Lists and mappings add up; of two values, the later counts. */
export const combined = (answers) => answers.map((answer) => answer.options).reduce(merged, {});

function merged(earlier, later) {
  if (Array.isArray(earlier) && Array.isArray(later)) return [...new Set([...earlier, ...later])];
  if (!isMapping(earlier) || !isMapping(later)) return later;
  const entries = Object.entries(later).map(([key, value]) => [key, merged(earlier[key], value)]);
  return { ...earlier, ...Object.fromEntries(entries) };
}

const isMapping = (value) => value?.constructor === Object;
