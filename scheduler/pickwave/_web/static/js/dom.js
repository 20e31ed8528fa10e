// Building elements. A string always becomes a text node, so users' text never turns into markup.

export const byId = (id) => document.getElementById(id);

/** An element with these properties. Children that are null, false or "" are left out. */
export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  fill(node, ...children);
  return node;
}

export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter(Boolean));
}

export const button = (text, onclick, className = "") =>
  element("button", { type: "button", className, onclick }, text);

export const paragraph = (text, className = "") => element("p", { className }, text);

export const field = (label, control) => element("label", { className: "field" }, label, control);

export const actions = (...children) => element("div", { className: "actions" }, children);

/** A coloured box with a heading and a list. `tone` is "bad" for what stops the wave. */
export function notice(title, items, tone = "", ...rest) {
  const entries = items.filter(Boolean).map((item) => element("li", {}, item));
  const list = entries.length > 0 && element("ul", {}, entries);
  return element("div", { className: `notice ${tone}` }, element("b", {}, title), list, rest);
}

/** A form that calls `onSubmit` and does not leave the page. */
export function form(className, onSubmit, ...children) {
  const onsubmit = (event) => {
    event.preventDefault();
    onSubmit();
  };
  return element("form", { className, onsubmit }, children);
}

/** The values of a form's named controls. */
export function valuesOf(form) {
  const values = {};
  for (const control of form.elements) {
    if (!control.name || (control.type === "radio" && !control.checked)) continue;
    values[control.name] = control.type === "checkbox" ? control.checked : control.value.trim();
  }
  return values;
}

export function setValues(form, values) {
  form.reset();
  for (const [name, value] of Object.entries(values)) {
    const control = form.elements.namedItem(name);
    if (control) control[control.type === "checkbox" ? "checked" : "value"] = value;
  }
}

/** Point a link or an image at this text. As an image, an SVG can run no script. */
export function attach(node, property, text, type) {
  URL.revokeObjectURL(node[property]);
  node[property] = URL.createObjectURL(new Blob([text], { type }));
  node.hidden = false;
}

/** Say what went wrong at the top of the page; with no argument, take that away. */
export function showTrouble(text = "") {
  byId("trouble").textContent = text;
  byId("trouble").hidden = !text;
}
