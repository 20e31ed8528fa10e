// The first view: from a dropped export to a submitted wave.

import { call, newKey } from "./api.js";
import { showFloor, showRecent } from "./aside.js";
import { check, isReady, setStock } from "./check.js";
import { byId, showTrouble } from "./dom.js";
import { draft, draftBody, takeFiles } from "./draft.js";
import { acceptDrops, chooseFiles, toStored } from "./files.js";
import { loadShift, setUpShift } from "./shift.js";
import { enterExample, isExample, leaveExample, loadSite, remember, site } from "./site.js";
import { capital, plain } from "./words.js";

const STOCK_NAME = /stock|invent|quant|bestand/i;

let key = null;
let isSubmitting = false;

export function setUpHome() {
  byId("choose-orders").onclick = () => chooseFiles(takeOrders, true);
  byId("choose-stock").onclick = () => chooseFiles(([file]) => setStock(file));
  byId("remove-stock").onclick = () => {
    byId("choose-stock").focus();
    setStock(null);
  };
  byId("try-example").onclick = tryExample;
  byId("shift").onsubmit = (event) => {
    event.preventDefault();
    if (!isSubmitting) submit();
  };
  acceptDrops(byId("home-view"), takeOrders, byId("orders-drop"));
  acceptDrops(byId("wave-view"), takeOrders);
  acceptDrops(byId("stock-drop"), ([file]) => setStock(file));
  setUpShift(check);
  loadShift();
}

export function showHome() {
  showFloor();
  showRecent().catch((error) => showTrouble(error.message));
  check();
}

export function endExample() {
  if (!isExample()) return;
  leaveExample();
  takeFiles({ orders: null, stock: null });
  loadShift();
}

/** One file is the orders. Of two, the name of one must say that it is the stock. */
async function takeOrders(files) {
  const stocks = files.length === 2 ? files.filter((file) => STOCK_NAME.test(file.name)) : [];
  if (files.length > 1 && stocks.length !== 1) {
    showTrouble("Give one file of orders. If the other is your stock, add it with “Add a stock file”.");
    return;
  }
  endExample();
  // The page may have stood open since the last shift: it still shows that day, and somebody
  // else may have changed the floor.
  await loadSite();
  if (draft.wasPlanned || !draft.orders) loadShift();
  takeFiles({ orders: files.find((file) => file !== stocks[0]), ...(stocks[0] && { stock: stocks[0] }) });
  if (!site().floor) location.hash = "floor";
  else if (byId("home-view").hidden) location.hash = "";
  else showHome();
}

async function tryExample() {
  const texts = await call("GET", "example");
  const layout = await toStored(new File([texts["layout.toml"]], "layout.toml"));
  enterExample({ kind: "file", fields: {}, layout, tables: [] });
  takeFiles({ orders: new File([texts["orders.csv"]], "Example wave.csv"), stock: null });
  loadShift();
  showHome();
  byId("check-title").focus();
}

async function submit() {
  isSubmitting = true;
  showTrouble();
  try {
    if (!(await isReady())) return;
    byId("plan-hint").textContent = "Sending…";
    key ??= newKey();
    const wave = await call("POST", "waves", draftBody(), { "Idempotency-Key": key });
    key = null;
    draft.wasPlanned = true;
    remember({ needs_stock: Boolean(draft.stock) });
    location.hash = `wave=${wave.id}`;
  } catch (error) {
    // With no answer the wave may be stored all the same, and its key makes a second try safe.
    if (!["offline", "unavailable"].includes(error.kind)) key = null;
    byId("plan-hint").textContent = "";
    showTrouble(capital(plain(error.message)));
  } finally {
    isSubmitting = false;
  }
}
