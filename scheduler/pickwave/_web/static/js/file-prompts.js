// Step 1: the words round the orders and the stock.

import { byId, element, fill } from "./dom.js";
import { draft } from "./draft.js";
import { isExample, site } from "./site.js";

export function showFiles() {
  showOrders(draft.orders);
  showStock(draft.stock);
  byId("example-offer").hidden = Boolean(draft.orders || site().floor);
}

function showOrders(orders) {
  const invitation = "Excel or CSV, just as your warehouse system saves it";
  const remark = isExample() ? "Made-up orders on a made-up floor. Your own settings are not touched." : "";
  fill(
    byId("orders-prompt"),
    element("b", {}, orders?.name ?? "Drop your export of orders here"),
    element("small", {}, orders ? remark : invitation),
  );
  byId("orders-drop").classList.toggle("filled", Boolean(orders));
  byId("choose-orders").textContent = orders ? "Choose another file" : "Choose a file";
  byId("choose-orders").className = orders ? "" : "primary";
}

function showStock(stock) {
  const isExpected = site().needs_stock && !stock;
  const prompt = isExpected
    ? "Last time you gave a stock file too. Drop today's here."
    : "If the orders name no bins, add a file that says where each product is.";
  fill(byId("stock-prompt"), stock ? ["Stock: ", element("b", {}, stock.name)] : prompt);
  byId("stock-prompt").className = isExpected ? "expected" : "";
  byId("choose-stock").textContent = stock ? "Choose another stock file" : "Add a stock file";
  byId("remove-stock").hidden = !stock;
  byId("stock-drop").hidden = isExample();
}
