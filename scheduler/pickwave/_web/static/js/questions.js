// A question of the reader's, with a control for each answer.

import { actions, button, element, field, form, paragraph } from "./dom.js";
import { combined } from "./site.js";
import { capital, plain } from "./words.js";

/** `onAnswer` gets the answer, which is a label and options, and whether to remember it. */
export function questionBox(question, onAnswer) {
  const give = (label, options, isLasting = true) =>
    onAnswer({ label: `Column '${question.column}': ${label}`, options }, isLasting);
  const withSizes = question.answers.filter(needsSizes);
  const simple = question.answers.filter((answer) => !needsSizes(answer));
  const choice = ({ label, options }) => button(capital(label), () => give(label, options));
  return element(
    "div",
    { className: "notice question", role: "group", ariaLabel: "A question" },
    element("p", {}, element("b", {}, `${capital(plain(question.text))}.`)),
    paragraph(`See ${question.file}, line ${question.line}. What should Pickwave do?`, "muted"),
    simple.length > 0 && actions(simple.map(choice)),
    withSizes.map((answer) => sizesForm(answer, give)),
    question.several && simple.length > 1 && severalForm(simple, give),
  );
}

const needsSizes = (answer) => Object.values(answer.options.units ?? {}).includes(null);

/** One size for all products is remembered only on request: tomorrow's box may hold another number. */
function sizesForm(answer, give) {
  const units = Object.keys(answer.options.units);
  const isByProduct = units.length > 1;
  const always = element("input", { type: "checkbox" });
  const inputs = units.map(() => element("input", { type: "number", min: 0, step: "any", required: true }));
  const submit = () => {
    const sizes = units.map((unit, index) => [unit, inputs[index].valueAsNumber]);
    const label = sizes.map(([unit, size]) => `one ${unit} is ${size}`).join(", ");
    give(label, { units: Object.fromEntries(sizes) }, isByProduct || always.checked);
  };
  const fields = units.map((unit, index) => field(`How many in one ${unit}?`, inputs[index]));
  const confirm = element("button", {}, "Count them so");
  if (isByProduct) {
    const summary = element("summary", {}, "It differs from product to product");
    return element("details", {}, summary, form("actions", submit, fields, confirm));
  }
  const tick = element("label", { className: "tick" }, always, "Remember it: this holds for every product we have");
  return form("actions", submit, fields, tick, confirm);
}

function severalForm(answers, give) {
  const boxes = answers.map(() => element("input", { type: "checkbox" }));
  const submit = () => {
    const ticked = answers.filter((_, index) => boxes[index].checked);
    if (ticked.length) give(ticked.map((answer) => answer.label).join(", and "), combined(ticked));
  };
  const tick = (answer, index) => element("label", { className: "tick" }, boxes[index], capital(answer.label));
  const ticks = form("", submit, answers.map(tick), actions(element("button", {}, "Use those ticked")));
  return element("details", {}, element("summary", {}, "More than one of these"), ticks);
}
