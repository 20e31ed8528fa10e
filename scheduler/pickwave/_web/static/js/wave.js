// The view of one wave: its progress, and then its plan.

import { call } from "./api.js";
import { drawChart } from "./chart.js";
import { byId, fill, notice, showTrouble } from "./dom.js";
import { result } from "./result.js";
import { capital, count, moment, number, plain } from "./words.js";

const POLL_MILLISECONDS = 400;
const ENDINGS = { done: "The pick lists are ready", failed: "No plan was found", cancelled: "The wave was cancelled" };
const STAGES = {
  compiling: "Getting ready on this computer. The first time, that takes a minute or so.",
  batching: "Trying orders together on trolleys…",
  routing: "Finding each trolley's shortest walk…",
  writing: "Writing the pick lists…",
};

let watched = null;

export function setUpWave() {
  byId("finish").onclick = () => call("POST", `waves/${watched.id}/finish`);
  byId("cancel").onclick = () => {
    if (confirm("Cancel this wave? You will get no pick lists for it.")) call("POST", `waves/${watched.id}/cancel`);
  };
}

export function stopWatching() {
  watched = null;
}

export async function showWave(id) {
  const watch = (watched = { id, points: [] });
  showHeading("Opening the wave…");
  fill(byId("wave-name"));
  fill(byId("result"));
  byId("progress").hidden = true;
  while (watched === watch && !(await update(watch))) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
  }
}

/** Whether there is nothing more to wait for. */
async function update(watch) {
  try {
    const status = await call("GET", `waves/${watch.id}`);
    const plan = status.state === "done" && (await call("GET", `waves/${watch.id}/plan.json`));
    if (watched !== watch) return true;
    showTrouble();
    fill(byId("wave-name"), [status.name, count(status.orders, "order"), moment(status.submitted)].join(" · "));
    if (status.ended) showEnding(status, plan);
    else showProgress(status, watch.points);
    return Boolean(status.ended);
  } catch (error) {
    if (watched !== watch) return true;
    const isGone = error.kind === "not-found";
    if (isGone) showHeading("This wave is no longer kept");
    else showTrouble("Pickwave does not answer just now. The wave is kept, and this page keeps trying.");
    return isGone;
  }
}

function showProgress(status, points) {
  const now = performance.now() / 1000;
  if (status.best_distance !== null && status.best_distance !== points.at(-1)?.[1]) {
    points.push([now, status.best_distance]);
  }
  const best = points.at(-1)?.[1];
  showHeading(status.state === "queued" ? "Waiting for its turn" : "Planning…");
  byId("progress").hidden = false;
  setText("stage", stageWords(status));
  setText("expected", expectation(status));
  setText("best", best === undefined ? "" : number(best));
  setText("best-words", best === undefined ? "" : "is the shortest walk so far, for all trolleys together");
  byId("finish").ariaDisabled = String(status.finishing);
  drawChart(byId("chart"), points, now);
}

function stageWords({ state, stage, finishing }) {
  if (state === "queued") return "This wave starts as soon as there is room for it.";
  if (finishing && stage === "batching") return "Finishing with the best plan so far…";
  return STAGES[stage] ?? "Starting…";
}

function expectation({ expected_end: end, finishing }) {
  if (!end || finishing) return "";
  return `Done at about ${new Date(end * 1000).toLocaleTimeString(undefined, { timeStyle: "short" })}.`;
}

function showEnding(status, plan) {
  byId("progress").hidden = true;
  showHeading(ENDINGS[status.state]);
  const failure = status.error && notice("Why", [capital(plain(status.error))], "bad");
  fill(byId("result"), plan ? result(status.id, plan) : failure);
  byId("wave-title").focus();
}

function showHeading(text) {
  setText("wave-title", text);
  document.title = `${text} · Pickwave`;
}

/** Only a change is written, as a screen reader reads out each one. */
function setText(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}
