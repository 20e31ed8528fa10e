// The walking distance against time.

import { duration, number } from "./words.js";

const LEFT = 6;
const RIGHT = 8;
const TOP = 24;
const BOTTOM = 24;

/** `points` are pairs of seconds and distance. The last one holds until `now`. */
export function drawChart(svg, points, now) {
  svg.toggleAttribute("hidden", !points.length);
  if (!points.length) return;
  const { width, height } = svg.getBoundingClientRect();
  const [[start, first], [, last]] = [points[0], points.at(-1)];
  const distances = points.map(([, distance]) => distance);
  const most = Math.max(...distances);
  const span = Math.max(most - Math.min(...distances), most / 200, 1) * 1.25;
  const floor = height - BOTTOM;
  const x = (seconds) => LEFT + ((seconds - start) / Math.max(now - start, 5)) * (width - LEFT - RIGHT);
  const y = (distance) => TOP + ((most - distance) / span) * (floor - TOP);
  const steps = points.map(([seconds, distance]) => `H${x(seconds)}V${y(distance)}`);
  const curve = `M${LEFT} ${y(first)}${steps.join("")}H${x(now)}`;
  svg.replaceChildren(
    shape("path", { class: "area", d: `${curve}V${floor}H${LEFT}Z` }),
    shape("path", { class: "curve", d: curve }),
    shape("circle", { cx: x(now), cy: y(last), r: 5 }),
    shape("text", { x: LEFT, y: y(first) - 8 }, `${number(first)} at first`),
    shape("path", { class: "axis", d: `M${LEFT} ${floor}H${width - RIGHT}` }),
    shape("text", { x: Math.max(x(now), 70), y: height - 4, "text-anchor": "end" }, `${duration(now - start)} later`),
  );
}

function shape(tag, attributes, text = "") {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return node;
}
