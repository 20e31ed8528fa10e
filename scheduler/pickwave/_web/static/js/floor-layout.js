// From the floor's form to a layout with the keys of a layout file.

const HALL = ["aisles", "aisle_spacing", "blocks", "slots_per_block", "slot_width", "cross_aisle_width"];
const TROLLEY = ["baskets", "basket_units", "weight", "volume", "lines", "units"];

export function measuredLayout(fields) {
  const hall = Object.fromEntries(HALL.map((name) => [name, amount(fields[name])]));
  return {
    depot: [Number(fields.depot_x), -Number(fields.depot)],
    hall: { ...hall, first_aisle: fields.first_aisle, odd_even: fields.odd_even },
    bins: { pattern: fields.pattern || fields.own_pattern, ...(fields.reversed && { reversed: "even" }) },
    trolley: trolley(fields),
  };
}

export function drawnLayout(fields, fileName) {
  const map = { file: fileName, cell: amount(fields.cell), ...(fields.sheet && { sheet: fields.sheet }) };
  return { map, trolley: trolley(fields) };
}

function trolley(fields) {
  const given = TROLLEY.filter((name) => fields[name] !== "");
  return Object.fromEntries(given.map((name) => [name, amount(fields[name])]));
}

/** Text that is no plain number, such as "200 kg", is left for the server to read or refuse. */
const amount = (text) => (/^-?\d*\.?\d+$/.test(text) ? Number(text) : text);
