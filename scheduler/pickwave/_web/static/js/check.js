// Step 2: have the draft read, and show how that went.

import { account } from "./account.js";
import { adjustments } from "./adjust.js";
import { latestOnly } from "./api.js";
import { showAnswers } from "./aside.js";
import { actions, byId, element, fill, paragraph } from "./dom.js";
import { draft, draftBody, takeFiles } from "./draft.js";
import { faultBox } from "./faults.js";
import { chooseFiles, toStored } from "./files.js";
import { showFiles } from "./file-prompts.js";
import { questionBox } from "./questions.js";
import { setWaveSize } from "./shift.js";
import { combined, remember, site } from "./site.js";
import { count } from "./words.js";

const read = latestOnly("preview");
let reading = Promise.resolve(false);
const sheetsOf = new WeakMap();

/** Whether the draft can be planned, once any reading under way has ended. */
export const isReady = () => reading;

export function check() {
  showFiles();
  showAnswers(check);
  const body = draft.orders && site().floor && draftBody();
  const outcome = read(body);
  reading = body ? showOnceRead(outcome) : Promise.resolve(showWaiting());
}

async function showOnceRead(pending) {
  byId("check").ariaBusy = "true";
  fill(byId("check-status"), `Reading ${draft.orders.name}…`);
  const outcome = await pending;
  if (!outcome) return reading;
  const focusedId = document.activeElement.id;
  byId("check").ariaBusy = "false";
  const ready = outcome.refusal ? showRefusal(outcome.refusal) : showPreview(outcome.content);
  // The control that was used may have been built anew, or be gone.
  if (document.activeElement === document.body) (byId(focusedId) ?? byId("check-title")).focus();
  return ready;
}

function showWaiting() {
  byId("check").ariaBusy = "false";
  const describe = element("a", { className: "button primary", href: "#floor" }, "Describe the floor");
  const promise = "You will see which column is read as what, and which rows are left out.";
  fill(byId("check-status"), draft.orders ? "To read your orders, Pickwave must know your floor." : promise);
  fill(byId("check-body"), draft.orders && actions(describe));
  byId("adjust").hidden = true;
  return allowPlanning(0, draft.orders ? "First describe the floor." : "First choose your orders.");
}

function showPreview(preview) {
  const found = `${count(preview.orders, "order")} with ${count(preview.lines, "line")} to pick`;
  fill(byId("check-status"), element("b", {}, preview.orders ? found : "Nothing in this file is left to pick"));
  fill(byId("check-body"), account(preview));
  const sheets = sheetsOf.get(draft.orders) ?? [];
  const [orders, stock] = preview.tables.map(({ headers }) => ({ headers, sheets }));
  showAdjustments({ orders, stock });
  return allowPlanning(preview.orders, "There is nothing to plan.");
}

function showRefusal(refusal) {
  const { questions } = refusal;
  const asking = `Pickwave has ${count(questions.length, "question")} about this export.`;
  fill(byId("check-status"), questions.length > 0 && asking);
  const boxes = questions.map((question) => questionBox(question, addAnswer));
  const faults = faultBox(refusal, remedies);
  const advice = "If this file is of another kind than your earlier ones, forget the answers that do not fit it.";
  const mayMisfit = site().answers.length > 0 && /no column|no sheet|--stock/.test(refusal.message);
  fill(byId("check-body"), boxes, faults, mayMisfit && paragraph(advice, "muted"));
  sheetsOf.set(draft.orders, refusal.outlines.orders?.sheets);
  showAdjustments(refusal.outlines);
  return allowPlanning(0, questions.length ? "First answer above." : "First settle what is wrong above.");
}

function showAdjustments(outlines) {
  const change = { set: setOption, add: addAnswer, kits: chooseKits };
  fill(byId("adjust-body"), adjustments(outlines, combined(site().answers), change));
  byId("adjust").hidden = false;
}

function allowPlanning(orders, obstacle) {
  setWaveSize(orders);
  byId("plan").disabled = !orders;
  byId("plan-hint").textContent = orders ? "" : obstacle;
  return orders > 0;
}

function addAnswer(answer, isLasting = true) {
  const others = site().answers.filter((other) => JSON.stringify(other) !== JSON.stringify(answer));
  if (isLasting) remember({ answers: [...others, answer] });
  else draft.answers.push(answer);
  check();
}

/** `path` leads to the option, as ["columns", "bin"] does. */
function setOption(path, value, label) {
  const isSilent = (answer) => path.reduce((within, key) => within?.[key], answer.options) === undefined;
  const options = path.reduceRight((inner, key) => ({ [key]: inner }), value);
  const answers = site().answers.filter(isSilent);
  remember({ answers: value === undefined ? answers : [...answers, { label, options }] });
  check();
}

function chooseKits() {
  chooseFiles(async ([file]) => {
    remember({ kits: await toStored(file) });
    check();
  });
}

export function setStock(stock) {
  takeFiles({ stock });
  check();
}

const remedies = {
  retry: check,
  addStock: () => chooseFiles(([file]) => setStock(file)),
  split: () => addAnswer({ label: "Spread large orders over several trolleys", options: { split_orders: true } }),
  skip() {
    draft.skipBadOrders = true;
    check();
  },
  adjust() {
    byId("adjust").open = true;
    byId("adjust").querySelector("select").focus();
  },
};
