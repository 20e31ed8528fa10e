// The form of pickers and time.

import { byId, setValues, valuesOf } from "./dom.js";
import { remember, site } from "./site.js";
import { count, duration } from "./words.js";

const HOUR = 3600 * 1000;
const LATE_START_HOURS = 4; // A shift that began this recently is taken to be the one meant.

const form = byId("shift");
let numOrders = null;

export function setUpShift(onChange) {
  form.addEventListener("input", (event) => {
    if (event.target.name === "start") proposeDay();
    describe();
  });
  form.addEventListener("change", () => {
    const { day, ...lasting } = valuesOf(form);
    remember({ shift: lasting });
    onChange();
  });
  form.addEventListener("invalid", () => (byId("shift-details").open = true), true);
}

export function loadShift() {
  setValues(form, site().shift);
  proposeDay();
  describe();
}

export function setWaveSize(orders) {
  numOrders = orders;
  describe();
}

export function shiftOptions() {
  const values = valuesOf(form);
  const options = { time_limit: timeLimit() };
  if (!values.pickers) return options;
  for (const name of ["pickers", "speed", "line_time", "setup_time"]) options[name] = Number(values[name]);
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  return { ...options, start: `${values.day} ${values.start} ${zone}` };
}

/** In seconds. Unless one is chosen: a second for ten orders, from 5 s to 5 minutes. */
function timeLimit() {
  const suited = Math.min(300, Math.max(5, Math.round(numOrders / 10)));
  return Number(form.elements.time_limit.value) || suited;
}

function proposeDay() {
  const [hours, minutes] = form.elements.start.value.split(":").map(Number);
  const earliest = new Date(Date.now() - LATE_START_HOURS * HOUR);
  const start = new Date(earliest);
  start.setHours(hours || 0, minutes || 0);
  if (start < earliest) start.setDate(start.getDate() + 1);
  const parts = [start.getFullYear(), start.getMonth() + 1, start.getDate()];
  form.elements.day.value = parts.map((part) => String(part).padStart(2, "0")).join("-");
}

function describe() {
  const { pickers, day, start, time_limit: chosenLimit } = valuesOf(form);
  byId("timing").hidden = byId("timing").disabled = !pickers;
  const style = { weekday: "long", day: "numeric", month: "long" };
  const date = day && new Date(`${day}T12:00`).toLocaleDateString(undefined, style);
  const shift = pickers ? `${count(Number(pickers), "picker")} from ${start} on ${date}` : "no pickers given";
  const time = numOrders || chosenLimit ? `, up to ${duration(timeLimit())} of planning` : "";
  byId("shift-summary").textContent = `· ${shift}${time}`;
}
