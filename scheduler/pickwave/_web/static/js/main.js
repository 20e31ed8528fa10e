// Starts the page, and shows the view that the address names.

import { call, Refusal } from "./api.js";
import { byId, showTrouble } from "./dom.js";
import { setUpFloor, showFloorForm } from "./floor.js";
import { endExample, setUpHome, showHome } from "./home.js";
import { loadSite } from "./site.js";
import { setUpWave, showWave, stopWatching } from "./wave.js";

const VIEWS = ["sign-in", "home", "floor", "wave"];

function showView(name) {
  stopWatching();
  showTrouble();
  document.title = "Pickwave";
  for (const view of VIEWS) byId(`${view}-view`).hidden = view !== name;
  byId(`${name}-view`).querySelector("h1").focus({ preventScroll: true });
  scrollTo(0, 0);
}

function route() {
  const waveId = location.hash.match(/^#wave=([0-9a-f]+)$/)?.[1];
  if (waveId) {
    showView("wave");
    showWave(waveId);
  } else if (location.hash === "#floor") {
    endExample();
    showView("floor");
    showFloorForm();
  } else {
    showView("home");
    showHome();
  }
}

async function signIn(event) {
  event.preventDefault();
  try {
    await call("POST", "sign-in", null, { Authorization: `Bearer ${byId("token").value.trim()}` });
    location.reload();
  } catch {
    byId("wrong-token").hidden = false;
    byId("token").select();
  }
}

byId("sign-in").onsubmit = signIn;
addEventListener("signed-out", () => showView("sign-in"));
addEventListener("unhandledrejection", (event) => {
  const { reason } = event;
  if (reason instanceof Refusal) event.preventDefault(); // It is no fault of the page.
  if (reason.kind !== "unauthorized") showTrouble(reason.message);
});
// A file dropped beside the mark would replace the page.
for (const name of ["dragover", "drop"]) addEventListener(name, (event) => event.preventDefault());

async function start() {
  await loadSite();
  setUpHome();
  setUpFloor();
  setUpWave();
  addEventListener("hashchange", route);
  route();
}

start();
