// The view in which the floor is described, and drawn as it is typed.

import { latestOnly, multipart } from "./api.js";
import { attach, byId, element, fill, notice, paragraph, setValues, valuesOf } from "./dom.js";
import { faultItems } from "./faults.js";
import { acceptDrops, chooseFiles, fromStored, toStored } from "./files.js";
import { drawnLayout, measuredLayout } from "./floor-layout.js";
import { remember, site } from "./site.js";
import { capital, floorWords, plain } from "./words.js";

const TYPING_MILLISECONDS = 120;

const form = byId("floor");
const draw = latestOnly("floor");
let filesByKind = {};
let timer;

const kind = () => form.elements.kind.value;
const files = () => filesByKind[kind()] ?? [];

export function setUpFloor() {
  form.oninput = () => {
    showControls();
    clearTimeout(timer);
    timer = setTimeout(redraw, TYPING_MILLISECONDS);
  };
  form.onsubmit = (event) => {
    event.preventDefault();
    // Enter in a field only draws, so that half-given measurements are not taken for the floor.
    if (document.activeElement.matches("input, select")) redraw();
    else useFloor();
  };
  byId("use-floor").onpointerdown = () => document.activeElement.blur();
  byId("choose-floor").onclick = () => chooseFiles(takeFiles, kind() === "file");
  acceptDrops(byId("floor-view"), takeFiles, byId("floor-drop"));
}

export function showFloorForm() {
  const { floor } = site();
  setValues(form, floor?.fields ?? {});
  byId("example-figures").hidden = floor?.kind === "measured";
  const stored = floor?.kind === "file" ? [floor.layout, ...floor.tables] : floor?.tables;
  filesByKind = floor ? { [floor.kind]: stored.map(fromStored) } : {};
  showControls();
  redraw();
}

const isLayoutFile = (file) => /\.toml$/i.test(file.name);

/** A layout's tables may come later than the layout, and one by one. */
function takeFiles(given) {
  if (given.some(isLayoutFile)) form.elements.kind.value = "file";
  else if (kind() === "measured") form.elements.kind.value = "drawn";
  const isNew = kind() === "drawn" || given.some(isLayoutFile);
  const kept = isNew ? [] : files().filter((old) => !given.some((file) => file.name === old.name));
  filesByKind[kind()] = kind() === "drawn" ? [plainlyNamed(given[0])] : [...kept, ...given];
  showControls();
  redraw();
}

/** The layout names the drawing, so the server must have no cause to rename it. */
const plainlyNamed = (file) => new File([file], file.name.replace(/[^\p{L}\p{N} ._()-]/gu, "_").slice(-50));

function showControls() {
  for (const part of form.querySelectorAll("[data-kinds]")) part.hidden = !part.dataset.kinds.includes(kind());
  byId("own-pattern").hidden = form.elements.pattern.value !== "";
  const names = files().map((file) => file.name).join(", ");
  fill(byId("floor-prompt"), element("b", {}, names || "Drop it here"));
  byId("floor-drop").classList.toggle("filled", Boolean(names));
}

/** The layout and its tables as files, or null while a file is still to come. */
function floorFiles() {
  const asFile = (layout) => new File([JSON.stringify(layout)], "floor.json");
  const fields = valuesOf(form);
  if (kind() === "measured") return { layout: asFile(measuredLayout(fields)), tables: [] };
  if (!files().length) return null;
  if (kind() === "drawn") return { layout: asFile(drawnLayout(fields, files()[0].name)), tables: files() };
  const layout = files().find(isLayoutFile) ?? files()[0];
  return { layout, tables: files().filter((file) => file !== layout) };
}

/** The drawing of what the form holds now, or null if there is none. */
async function redraw() {
  clearTimeout(timer);
  const parts = floorFiles();
  const mistyped = [...form.elements].find((control) => control.validity.badInput && control.offsetParent);
  const drawing = draw(parts && !mistyped && multipart(parts));
  if (mistyped) return showFault({ key: mistyped.name, cause: "this is not a number" });
  if (!parts) return showNothing();
  const outcome = await drawing;
  if (!outcome) return null;
  return outcome.refusal ? showFault(outcome.refusal) : showDrawing(outcome.content);
}

function showDrawing(drawing) {
  attach(byId("drawing"), "src", drawing.svg, "image/svg+xml");
  byId("enlarge").href = byId("drawing").src;
  attach(byId("download-layout"), "href", drawing.layout, "application/toml");
  const examples = drawing.bins.length ? ` Its bins have names such as ${drawing.bins.join(", ")}.` : "";
  const cutOff = drawing.unreachable.map(capital);
  showWords(true, paragraph(floorWords(drawing) + examples, "muted fine"), [
    cutOff.length > 0 && notice("No picker can get to the bins with a red cross", cutOff),
  ]);
  return drawing;
}

function showNothing() {
  byId("drawing").hidden = true;
  byId("enlarge").removeAttribute("href");
  showWords(false, paragraph("The floor is drawn here as soon as you choose a file.", "muted"));
  return null;
}

function showFault(refusal) {
  const name = refusal.key === "pattern" ? "own_pattern" : refusal.key;
  const control = name && form.elements.namedItem(name);
  if (!control) {
    const items = refusal.faults.length ? faultItems(refusal.faults) : [refusal.message];
    showWords(false, notice("This floor cannot be used yet", items, "bad"));
    return null;
  }
  const label = control.labels[0].firstChild.textContent;
  const cause = control.value || control.validity.badInput ? plain(refusal.cause) : "please fill this in";
  showWords(false, notice(label, [capital(cause.replace(`${refusal.key} `, "it "))], "bad"));
  control.ariaInvalid = "true";
  return null;
}

function showWords(isSound, ...words) {
  for (const control of form.elements) control.ariaInvalid = null;
  fill(byId("drawing-words"), words);
  byId("drawing").classList.toggle("stale", !isSound);
  byId("download-layout").hidden = !isSound;
  byId("use-floor").ariaDisabled = String(!isSound);
}

async function useFloor() {
  const drawing = await redraw();
  if (!drawing) {
    form.querySelector("[aria-invalid=true]")?.focus();
    return;
  }
  const floor = {
    kind: kind(),
    fields: valuesOf(form),
    layout: await toStored(new File([drawing.layout], "layout.toml")),
    tables: await Promise.all(floorFiles().tables.map(toStored)),
  };
  location.hash = "";
  remember({ floor });
}
