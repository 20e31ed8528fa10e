// Numbers, and the readers' messages, in words for someone who has no command line.

export const number = (value) => Math.round(value).toLocaleString("en");

export const count = (value, noun) => `${number(value)} ${noun}${value === 1 ? "" : "s"}`;

export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export function duration(seconds) {
  const whole = Math.round(seconds);
  const minutes = Math.floor(whole / 60);
  if (!minutes) return `${whole} s`;
  return whole % 60 ? `${minutes} min ${whole % 60} s` : `${minutes} min`;
}

export function moment(unixTime) {
  const style = { weekday: "short", day: "numeric", month: "short", hour: "numeric", minute: "2-digit" };
  return new Date(unixTime * 1000).toLocaleString(undefined, style);
}

/** "line 4", or "lines 4, 9, 12 and 30 more". */
export function lineList(lines, total = lines.length) {
  const shown = lines.slice(0, 5);
  const more = total > shown.length ? ` and ${number(total - shown.length)} more` : "";
  return `${total === 1 ? "line" : "lines"} ${shown.join(", ")}${more}`;
}

const REWORDINGS = [
  [/ \([^()]* --[a-z][^()]*\)/g, ""],
  [/ \(--(only|except)\)/g, ", by your answer"],
  [/, and a layout is of one/g, ", and a floor belongs to only one"],
  [/, with\n +(no .*)$/, ", with $1"],
  [/without --pickers/gi, "without a number of pickers"],
  [/is not listed in --urgent/g, "is not in your list of priorities"],
  [/\{aisle[^}]*\}/g, "aisle"],
  [/\{slot[^}]*\}/g, "slot"],
  [/\{level[^}]*\}/g, "shelf"],
];
const COMMAND_LINE_ADVICE = /(^|\s)--[a-z]|`pickwave |list them with commas/;

/** The message without its advice on flags: the page has a control for each of those. */
export function plain(message) {
  const text = REWORDINGS.reduce((text, rule) => text.replace(...rule), message);
  const [first, ...rest] = text.split(/(?=; |\. [A-Z])/);
  const opening = first.replace(/: add --.*/s, "").replace(/(^|\s)--(?=[a-z])/g, "$1");
  return [opening, ...rest.filter((clause) => !COMMAND_LINE_ADVICE.test(clause))].join("");
}

const ROLE_NAMES = {
  sku: "Product code",
  name: "Product name",
  due: "Due time",
  release: "Not before",
  batch: "Your own batch",
  state: "Status",
  outstanding: "Still to pick",
  done: "Already picked",
  factor: "Units in each",
  action: "Kind of work",
  unit_weight: "Weight of a unit",
  unit_volume: "Volume of a unit",
};

export function roleName(role) {
  const bare = role.replace(/^stock\./, "");
  return ROLE_NAMES[bare] ?? capital(bare.replaceAll("_", " "));
}

/** A floor's aisles and trolley, from the server's drawing of it. */
export function floorWords({ aisles, trolley }) {
  const limits = [
    trolley.baskets && count(trolley.baskets, "basket"),
    trolley.weight && `a weight of ${trolley.weight}`,
    trolley.volume && `a volume of ${trolley.volume}`,
    trolley.lines && count(trolley.lines, "line"),
    trolley.units && count(trolley.units, "unit"),
  ].filter(Boolean);
  const hall = aisles.length ? `${count(aisles.length, "aisle")}, ${aisles[0]} to ${aisles.at(-1)}. ` : "";
  return hall + (limits.length ? `A trolley takes ${limits.join(", ")}.` : "A trolley has no limit.");
}
