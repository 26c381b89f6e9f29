// Labelled inputs. What is typed becomes an edit on Enter or on leaving the field.
import { stopSeveralCells } from "../../ui/pasting.js";
import { Refusal } from "../messages.js";
import { getIn } from "../model/values.js";
import { readNumber, writeNumber } from "../numbers.js";
import { h, useId, useLayoutEffect, useState } from "../preact.js";
import { attempt, current, set, store } from "../store.js";

/** A control with its label, hint and error. A `bare` one, in a table, has an unseen label. */
export function Labelled({ label, hint, error, bare, wide, control, children }) {
  const id = useId();
  const attributes = {
    id,
    "aria-label": bare ? label : undefined,
    "aria-invalid": error ? "true" : undefined,
    "aria-describedby": error || hint ? `${id}-about` : undefined,
  };
  const about = error
    ? h("div", { id: `${id}-about`, class: "entry-error", role: "alert" }, error)
    : hint && h("div", { id: `${id}-about`, class: "entry-hint" }, hint);
  return h(
    "div",
    { class: wide ? "entry entry-wide" : "entry" },
    !bare && h("label", { for: id }, label),
    control(attributes),
    children,
    about,
  );
}

/** Text that is being typed over `value`. A refused entry stays in the field, with the reason. */
export function useTyping(value, commit) {
  const [typed, setTyped] = useState(null);
  const [error, setError] = useState("");
  const drop = () => {
    setTyped(null);
    setError("");
  };
  useLayoutEffect(drop, [value]);
  const finish = (text) => {
    if (text === value || attempt(() => commit(text), setError)) drop();
  };
  const attributes = {
    value: typed ?? value,
    "data-typing": typed === null ? undefined : "",
    onInput: (event) => setTyped(event.target.value),
    onBlur: (event) => typed !== null && finish(event.target.value),
    onKeyDown(event) {
      if (event.key === "Escape") drop();
      if (event.key === "Enter" && event.target.tagName === "INPUT") finish(event.target.value);
    },
  };
  return { attributes, error, setTyped, setError };
}

/** The handlers that keep several cells out of a box for one number. `refuse` shows why. */
export function oneCellOnly(refuse) {
  const guard = (event) => {
    if (stopSeveralCells(event)) refuse(document.body.dataset.severalCells);
  };
  return { onPaste: guard, onDrop: guard };
}

export function TextField({ value, commit, rows, most = 200, placeholder, kind, holdsNumber, ...around }) {
  const { attributes, error, setError } = useTyping(value, (text) => commit(text.trim()));
  const control = (labelling) =>
    h(rows ? "textarea" : "input", {
      type: rows ? undefined : "text",
      class: `form-control form-control-sm ${kind ?? ""}`,
      inputMode: kind === "is-number" ? "decimal" : undefined,
      autocomplete: "off",
      maxLength: rows ? 5000 : most,
      rows,
      placeholder,
      ...labelling,
      ...attributes,
      ...((holdsNumber || kind === "is-number") && oneCellOnly(setError)),
    });
  return h(Labelled, { ...around, error, control });
}

export function NumberField({ value, commit, optional, unit, ...rest }) {
  const read = (text) => {
    if (text) return readNumber(text, unit);
    if (optional) return null;
    throw new Refusal(gettext("Enter a number."));
  };
  return h(TextField, {
    ...rest,
    kind: "is-number",
    value: value === null ? "" : writeNumber(value),
    commit: (text) => commit(read(text)),
  });
}

function ListField({ value, commit, ...rest }) {
  const read = (text) => {
    const names = [...new Set(text.split(";").map((name) => name.trim()))].filter(Boolean);
    if (names.every((name) => name.length <= 100)) return names;
    throw new Refusal(gettext("Use at most 100 characters."));
  };
  return h(TextField, {
    ...rest,
    most: 5000,
    value: value.join("; "),
    commit: (text) => commit(read(text)),
  });
}

function optionElements(options) {
  const under = (heading) =>
    options.filter((option) => option[2] === heading).map(([value, text]) => h("option", { value }, text));
  const headings = [...new Set(options.map((option) => option[2]))];
  return headings.map((heading) => (heading ? h("optgroup", { label: heading }, under(heading)) : under(heading)));
}

/** An option is [value, text] or [value, text, heading]. A value that is none of them is shown as it is. */
export function SelectField({ value, commit, options, ...around }) {
  const known = options.some(([each]) => each === value);
  const control = (labelling) =>
    h(
      "select",
      {
        class: "form-select form-select-sm",
        value,
        onChange({ target }) {
          const chosen = target.value;
          target.value = value;
          attempt(() => commit(chosen));
        },
        ...labelling,
      },
      optionElements([...options, ...(known ? [] : [[value, value]])]),
    );
  return h(Labelled, { ...around, control });
}

export function CheckField({ value, commit, label, bare }) {
  const box = h("input", {
    type: "checkbox",
    class: "form-check-input",
    checked: value,
    "aria-label": bare ? label : undefined,
    onChange: ({ target }) => attempt(() => commit(target.checked)),
  });
  return bare ? box : h("label", { class: "entry-check" }, box, label);
}

// The parts of a variable whose numbers are values of the variable itself, as a weight is not.
const ON_AXIS = ["low", "high", "possible_low", "possible_high", "missing_value", "boundaries", "steps", "shape"];

/** Follows `unit_of` in scoring/inputs/units.py. */
function unitAt([part, index, ...within]) {
  if (part !== "variables" || !within.some((step) => ON_AXIS.includes(step))) return "ratio";
  const { key, percent } = current().variables[index];
  if (percent) return "percent";
  return store.context.items.some((item) => item.key === key) ? "amount" : "ratio";
}

// Fields for a place in the definition. `label` is text, or the props that label a table's cell.
const bound = (Field) => (path, label, more) =>
  h(Field, {
    value: getIn(current(), path),
    commit: (value) => set(path, value),
    ...(typeof label === "string" ? { label } : label),
    ...more,
  });

export const textAt = bound(TextField);
export const numberAt = (path, label, more) => bound(NumberField)(path, label, { unit: unitAt(path), ...more });
export const listAt = bound(ListField);
export const checkAt = bound(CheckField);
export const selectAt = (path, label, options, more) => bound(SelectField)(path, label, { options, ...more });

export const keyAt = (path, label, rename, more) =>
  textAt(path, label, { most: 100, kind: "is-key", commit: rename, ...more });
