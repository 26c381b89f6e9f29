// The cell that edits a free shape: its kind and its parameters.
import { spanOf } from "../model/definition.js";
import { shapeOver } from "../model/terms.js";
import { getIn } from "../model/values.js";
import { h } from "../preact.js";
import { current, set, store } from "../store.js";
import { SelectField, numberAt } from "../widgets/fields.js";
import { cellLabel } from "../widgets/parts.js";
import { parameterName } from "./handles.js";

/** `choose` is called when the cell gets focus, to show the shape's handles. */
export function shapeCell(path, label, key, axis, choose) {
  const shape = getIn(current(), path);
  const parameter = (name, index) =>
    h(
      "div",
      { class: "shape-parameter" },
      numberAt([...path, "parameters", index], cellLabel(parameterName(name), key)),
      h("span", { "aria-hidden": "true" }, parameterName(name)),
    );
  return h(
    "div",
    { class: "shape-cell", onFocusIn: choose },
    h(SelectField, {
      ...label,
      value: shape?.kind ?? "",
      options: store.context.choices.kind,
      commit: (kind) => set(path, shapeOver(kind, shape?.parameters.length > 1 ? spanOf(shape) : axis)),
    }),
    shape && store.context.shapes[shape.kind].slice(0, shape.parameters.length).map(parameter),
  );
}
