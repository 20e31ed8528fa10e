// Beside the steps: the floor, the remembered answers and the latest waves.

import { call, multipart } from "./api.js";
import { attach, button, byId, element, fill } from "./dom.js";
import { draft, floorParts } from "./draft.js";
import { isExample, remember, site } from "./site.js";
import { count, floorWords, moment, plain } from "./words.js";

const WAVES_SHOWN = 6;
const STATES = { queued: "Waiting", running: "Planning", done: "Ready", failed: "Failed", cancelled: "Cancelled" };

let drawn;

export async function showFloor() {
  const { floor } = site();
  if (floor === drawn) return;
  drawn = floor;
  byId("edit-floor").textContent = floor && !isExample() ? "Change floor or trolley" : "Describe your floor";
  byId("floor-thumb").hidden = true;
  fill(byId("floor-summary"), !floor && "Not known yet. A few measurements are enough, and you give them once.");
  if (!floor) return;
  try {
    const drawing = await call("POST", "floor", multipart(floorParts(floor)));
    if (floor !== drawn) return;
    attach(byId("floor-thumb"), "src", drawing.svg, "image/svg+xml");
    fill(byId("floor-summary"), isExample() && "The example's floor. ", floorWords(drawing));
  } catch (error) {
    drawn = undefined;
    fill(byId("floor-summary"), plain(error.message));
  }
}

export function showAnswers(onChange) {
  const { answers, kits } = site();
  const row = (label, remove) => {
    const forget = button("Forget", () => forgetAnswer(remove, onChange), "link");
    forget.ariaLabel = `Forget: ${label}`;
    return element("li", {}, element("span", {}, label), forget);
  };
  const lasting = (answer) => row(answer.label, () => remember({ answers: without(answers, answer) }));
  const passing = (answer) =>
    row(`${answer.label}, in this export only`, () => (draft.answers = without(draft.answers, answer)));
  const rows = [...answers.map(lasting), ...draft.answers.map(passing)];
  if (kits) rows.push(row(`Kits from ${kits.name}`, () => remember({ kits: null })));
  fill(byId("answers"), rows);
  byId("answers-card").hidden = !rows.length;
}

const without = (answers, answer) => answers.filter((other) => other !== answer);

function forgetAnswer(remove, onChange) {
  remove();
  onChange();
  byId("check-title").focus();
}

export async function showRecent() {
  const { waves } = await call("GET", "waves");
  const row = (wave) => {
    const link = element("a", { href: `#wave=${wave.id}` }, wave.name || "A wave without a name");
    const details = element("small", {}, `${count(wave.orders, "order")} · ${moment(wave.submitted)}`);
    const state = element("span", { className: `state ${wave.state}` }, STATES[wave.state]);
    return element("li", {}, element("span", {}, link, details), state);
  };
  const newestFirst = waves.reverse();
  const shown = newestFirst.filter((wave, index) => index < WAVES_SHOWN || !wave.ended);
  fill(byId("recent"), shown.map(row));
  byId("recent-card").hidden = !waves.length;
}
