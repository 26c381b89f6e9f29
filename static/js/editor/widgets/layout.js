import { h } from "../preact.js";
import { attempt } from "../store.js";

export function button(text, action, { kind = "outline-secondary", ...more } = {}) {
  const attributes = { type: "button", class: `btn btn-sm btn-${kind}`, ...more };
  return h("button", { ...attributes, onClick: (event) => attempt(() => action(event)) }, text);
}

export const linkButton = (text, action, more) => button(text, action, { class: "link-button", ...more });

/** A button that shows a sign, and says `name` to those who cannot see it. */
export const signButton = (sign, name, action, more) =>
  button(sign, action, { class: "sign-button", title: name, "aria-label": name, ...more });

export const panel = (title, ...children) => h("section", { class: "editor-panel" }, h("h2", null, title), ...children);

export const folded = (title, ...children) =>
  h("details", { class: "editor-panel" }, h("summary", null, title), ...children);

export const fields = (...children) => h("div", { class: "entries" }, ...children);

export const actions = (...children) => h("div", { class: "editor-actions" }, ...children);

export const hint = (text) => h("p", { class: "editor-hint" }, text);

export const chip = (tone, text, title) => h("span", { class: `chip ${tone || "tone-none"}`, title }, text);

export const bullets = (lines) =>
  h(
    "ul",
    null,
    lines.map((line) => h("li", null, line)),
  );

/** `rows` are lists of cells. */
export function table(titles, rows, attributes) {
  const heads = titles.map((title) => h(title ? "th" : "td", { scope: title && "col" }, title));
  const body = rows.map((cells) =>
    h(
      "tr",
      null,
      cells.map((cell) => h("td", null, cell)),
    ),
  );
  return h(
    "div",
    { class: "editor-table", ...attributes },
    h("table", null, h("thead", null, h("tr", null, heads)), h("tbody", null, body)),
  );
}
