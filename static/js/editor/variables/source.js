// Where a variable's value comes from, and what happens when it is missing or out of range.
import { say } from "../messages.js";
import { byKey, traitsOf } from "../model/definition.js";
import { freeKey } from "../model/keys.js";
import { renameStep } from "../model/renaming.js";
import { usesOfStep } from "../model/uses.js";
import { setIn } from "../model/values.js";
import { h } from "../preact.js";
import { append, current, edit, set, store, tell, update } from "../store.js";
import { removeUnlessUsed } from "../widgets/dialog.js";
import { CheckField, SelectField, checkAt, keyAt, listAt, numberAt, selectAt } from "../widgets/fields.js";
import { formulaAt } from "../widgets/formula.js";
import { actions, button, fields, folded, hint } from "../widgets/layout.js";
import { partsTable } from "../widgets/parts.js";

function pinField(slug) {
  const upstream = byKey(store.context.upstreams, slug);
  const index = current().pins.findIndex((pin) => pin.definition.slug === slug);
  if (index < 0) return null;
  const { version } = current().pins[index];
  const live = gettext("Version %(number)s is the live one.");
  return h(SelectField, {
    label: gettext("Its version"),
    value: String(version),
    options: (upstream?.versions ?? []).map((number) => [String(number), String(number)]),
    hint: upstream && h("a", { href: upstream.url, target: "_blank" }, say(live, { number: upstream.live })),
    commit: (number) => set(["pins", index], { version: Number(number), definition: { slug } }),
  });
}

const standardRatio = (formula) => store.context.ratios.find((ratio) => ratio.formula === formula);

/** The range that came with a ratio goes with it, since it would refuse another's true values. One typed in stays. */
function rangeAfter(variable, formula) {
  const [before, after] = [variable.formula, formula].map(standardRatio);
  const ends = ["possible_low", "possible_high"];
  const typed = ends.some((end) => variable[end] !== null && variable[end] !== before?.[end]);
  if (typed || !formula || formula === variable.formula) return {};
  return Object.fromEntries(ends.map((end) => [end, after?.[end] ?? null]));
}

/** A standard ratio brings its guard: a loss over negative equity must not pass for a return. */
function setFormula(path, variable, formula) {
  const guard = !variable.worst_when && standardRatio(formula)?.worst_when;
  set(path, { ...variable, ...rangeAfter(variable, formula), formula, worst_when: guard || variable.worst_when });
  if (guard)
    tell(
      say(gettext("This ratio takes the worst term when %(guard)s. “Range and special cases” holds that."), { guard }),
    );
}

export function sourceFields(path, variable) {
  const upstreams = store.context.upstreams.map(({ key, name }) => [
    key,
    say(gettext("The score of “%(name)s”"), { name }),
  ]);
  const missing = [
    ["unscored", gettext("Leave it unscored")],
    ["worst", gettext("Take the worst term")],
    ["value", gettext("Take a set value")],
    ...(traitsOf(current()).weighs_variables || variable.missing === "drop"
      ? [["drop", gettext("Drop it and rescale the weights")]]
      : []),
  ];
  const choosePolicy = (policy) =>
    update(path, (each) => ({
      ...each,
      missing: policy,
      missing_value: policy === "value" ? each.missing_value : null,
    }));
  return [
    selectAt([...path, "upstream"], gettext("Source"), [["", gettext("A formula, or a column")], ...upstreams], {
      commit: (upstream) => update(path, (each) => ({ ...each, upstream, formula: "" })),
    }),
    variable.upstream && pinField(variable.upstream),
    selectAt([...path, "missing"], gettext("If the value is missing"), missing, { commit: choosePolicy }),
    variable.missing === "value" && numberAt([...path, "missing_value"], gettext("Value to take"), { optional: true }),
    (!variable.upstream || variable.formula) &&
      formulaAt([...path, "formula"], gettext("Formula"), {
        own: variable.key,
        commit: (formula) => setFormula(path, variable, formula),
        placeholder: gettext("Start typing the name of a statement item or a ratio"),
        hint: say(
          variable.formula
            ? gettext("A filled cell in the column “%(key)s” wins over the formula.")
            : gettext("With no formula, the value comes from the column “%(key)s”, or from the analyst."),
          variable,
        ),
      }),
  ];
}

export function stepsPanel(path, variable) {
  const { steps, key } = variable;
  const add = () =>
    append([...path, "steps"], {
      value: Math.max(0, ...steps.map((step) => step.value)) + 1,
      name: freeKey(
        gettext("new step"),
        steps.map((step) => step.name),
        " ",
      ),
      aliases: [],
    });
  const rename = (step) => (to) => edit((definition) => renameStep(definition, key, step.name, to));
  return h(
    "details",
    { class: "editor-panel", open: steps.length > 0 },
    h("summary", null, gettext("Graded steps")),
    hint(
      gettext(
        "Steps are named values, such as “repaid on time”. A file or a form may give the name in place of the number.",
      ),
    ),
    partsTable({
      path: [...path, "steps"],
      name: (step) => step.name,
      columns: [
        [gettext("Value"), (at, cell) => numberAt(at("value"), cell)],
        [gettext("Name"), (at, cell, step) => keyAt(at("name"), cell, rename(step), { kind: "is-long" })],
        [gettext("Also written as"), (at, cell) => listAt(at("aliases"), cell)],
      ],
      remove: (step, drop) => removeUnlessUsed(step.name, usesOfStep(current(), variable, step.name), drop),
    }),
    actions(button(gettext("Add a step"), add)),
  );
}

export function limitsPanel(path, variable) {
  const at = (...field) => [...path, ...field];
  const outside = [
    ["allow", gettext("Use it: the range only frames charts")],
    ["refuse", gettext("Leave the firm unscored")],
    ["clamp", gettext("Take the nearest end")],
  ];
  const adjust = (on) => edit((whole) => setIn(whole, at("industry"), on ? { below: 0.9, above: 1.1 } : null));
  return folded(
    gettext("Range and special cases"),
    fields(
      numberAt(at("low"), gettext("Range from"), { optional: true }),
      numberAt(at("high"), gettext("Range to"), { optional: true }),
      selectAt(at("outside"), gettext("A value outside the range"), outside),
    ),
    fields(
      numberAt(at("possible_low"), gettext("A given value can be from"), { optional: true }),
      numberAt(at("possible_high"), gettext("A given value can be up to"), {
        optional: true,
        hint: gettext("Any other leaves the firm unscored. Computed values are not checked."),
      }),
      formulaAt(at("worst_when"), gettext("Take the worst term when"), {
        condition: true,
        hint: gettext("A condition such as equity <= 0. In it, value is this variable's own value."),
      }),
    ),
    checkAt(at("worst_when_given"), gettext("Apply that condition to values given in a cell too")),
    checkAt(at("percent"), gettext("The value is in percent: a cell “15%” means 15, not 0.15")),
    h(CheckField, {
      label: say(gettext("Adjust against the column “%(key)s_industry_average”"), variable),
      value: variable.industry !== null,
      commit: adjust,
    }),
    variable.industry &&
      fields(
        numberAt(at("industry", "below"), gettext("Below the average, multiply by")),
        numberAt(at("industry", "above"), gettext("Above the average, multiply by")),
      ),
  );
}
