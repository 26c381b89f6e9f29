// The dialog that adds a variable, from the catalogue of ratios or from nothing.
import { Refusal, say } from "../messages.js";
import { byKey, keysOf, traitsOf } from "../model/definition.js";
import { columnKey, requireNew } from "../model/keys.js";
import { LEVEL_SETS, withCuts, withLevels } from "../model/terms.js";
import { go } from "../places.js";
import { h, useState } from "../preact.js";
import { post } from "../server.js";
import { append, attempt, current, store, tell } from "../store.js";
import { Dialog, closeDialog } from "../widgets/dialog.js";
import { Labelled, SelectField } from "../widgets/fields.js";
import { actions, button, fields } from "../widgets/layout.js";
import { betterOptions } from "./terms.js";

/** Formulas must be able to name the key. */
export function requireVariableKey(key) {
  requireNew(key, keysOf(current().variables));
  if (!/^\p{L}[\p{L}\p{N}_]*$/u.test(key)) {
    throw new Refusal(gettext("A key has letters, digits and underscores, and begins with a letter."));
  }
  if (store.context.reserved.includes(columnKey(key))) {
    throw new Refusal(say(gettext("“%(key)s” has a meaning of its own. Choose another key."), { key }));
  }
}

/** With its boundaries where they split the portfolio's firms evenly, if they can be. */
async function fitted(variable) {
  const { context, saver, view } = store;
  if (!view.sample || !variable.boundaries.length || !(await saver.flush())) return variable;
  const variables = [...current().variables, variable];
  const question = { revision: saver.revision, variables, key: variable.key, sample: view.sample };
  const picture = await post(context.urls.picture, question).catch(() => ({}));
  return (picture.cuts?.length > 0 && withCuts(variable, picture.cuts)) || variable;
}

async function create({ name, key, ratio, better, count }) {
  const { blanks, ratios } = store.context;
  const { formula = "", worst_when = "", possible_low = null, possible_high = null } = byKey(ratios, ratio) ?? {};
  const standard = { formula, worst_when, possible_low, possible_high };
  const bare = { ...blanks.variable, key, name: name.trim(), better, ...standard };
  const plain = count ? withLevels(bare, Number(count), blanks, [0, 1], traitsOf(current()).weighs_variables) : bare;
  const variable = await fitted(plain);
  if (!store.view.dialog || byKey(current().variables, key)) return;
  append(["variables"], variable);
  closeDialog();
  go("variables", key);
  if (variable !== plain)
    tell(gettext("Its boundaries split the portfolio's firms evenly. Move them to where they belong."));
}

export function AddVariable() {
  const { ratios } = store.context;
  const [form, setForm] = useState({ name: "", key: null, ratio: "", better: "higher", count: "3" });
  const [error, setError] = useState("");
  const change = (changes) => setForm({ ...form, ...changes });
  const key = form.key ?? columnKey(form.name).slice(0, 100);

  const text = (field, label, value, more) =>
    h(Labelled, {
      label,
      ...more,
      control: (labelling) =>
        h("input", {
          ...labelling,
          class: "form-control form-control-sm",
          autocomplete: "off",
          maxLength: 200,
          value,
          onInput: ({ target }) => change({ [field]: target.value }),
        }),
    });
  const select = (field, label, options, commit = (value) => change({ [field]: value })) =>
    h(SelectField, { label, options, commit, value: form[field], wide: field === "ratio" });
  const takeRatio = (ratio) => {
    const { name = "", better = form.better } = byKey(ratios, ratio) ?? {};
    change({ ratio, name, better, key: ratio || null });
  };
  const onSubmit = (event) => {
    event.preventDefault();
    if (attempt(() => requireVariableKey(key), setError)) create({ ...form, key });
  };

  const levels = Object.entries(LEVEL_SETS).map(([count, keys]) => [count, keys.join(", ")]);
  const catalogue = ratios.map((ratio) => [ratio.key, ratio.name, ratio.family]);
  return h(
    Dialog,
    { title: gettext("Add a variable") },
    h(
      "form",
      { onSubmit },
      fields(
        select(
          "ratio",
          gettext("Start from a standard ratio"),
          [["", gettext("None: a variable of my own")], ...catalogue],
          takeRatio,
        ),
        text("name", gettext("Name"), form.name),
        text("key", gettext("Key"), key, { error, hint: gettext("Its name in formulas and files.") }),
        select("count", gettext("Terms"), [...levels, ["", gettext("No terms")]]),
        select("better", gettext("Order of merit"), betterOptions()),
      ),
      actions(button(gettext("Cancel"), closeDialog), h("button", { class: "btn btn-sm btn-primary" }, gettext("Add"))),
    ),
  );
}
