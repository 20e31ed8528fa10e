// The wave that is being prepared: today's files, with what the site remembers.

import { multipart } from "./api.js";
import { fromStored } from "./files.js";
import { shiftOptions } from "./shift.js";
import { combined, site } from "./site.js";

/** Its `answers`, and leaving bad orders out, hold for these files only and are never remembered. */
export const draft = { orders: null, stock: null, answers: [], skipBadOrders: false, wasPlanned: false };

/** Take new files. Those of a wave that was planned are dropped: its stock is out of date. */
export function takeFiles(files) {
  if (draft.wasPlanned && files.orders) draft.stock = null;
  Object.assign(draft, files, { answers: [], skipBadOrders: false });
  draft.wasPlanned &&= !files.orders && !files.stock;
}

export function draftBody() {
  const { floor, answers, kits } = site();
  const reading = combined([...answers, ...draft.answers]);
  const options = { ...reading, ...shiftOptions(), skip_bad_orders: draft.skipBadOrders };
  return multipart({
    orders: draft.orders,
    stock: draft.stock,
    ...floorParts(floor),
    kits: kits && fromStored(kits),
    options: new File([JSON.stringify(options)], "options.json"),
  });
}

export const floorParts = (floor) => ({ layout: fromStored(floor.layout), tables: floor.tables.map(fromStored) });
