// What a rule base has one of: its name, its method and how that infers.
import { losses, withMethod } from "../model/methods.js";
import { h } from "../preact.js";
import { current, edit, store } from "../store.js";
import { ask } from "../widgets/dialog.js";
import { checkAt, numberAt, selectAt, textAt } from "../widgets/fields.js";
import { bullets, fields, folded, panel, table } from "../widgets/layout.js";
import { itemsPanel } from "./items.js";
import { Translations } from "./translations.js";

const OPERATORS = {
  strongest_rule: ["conjunction", "disjunction", "aggregation"],
  mamdani: ["conjunction", "disjunction", "implication", "aggregation", "defuzzifier"],
  sugeno: ["conjunction", "disjunction", "sugeno"],
};

function changeMethod(method) {
  const change = () => edit((definition) => withMethod(definition, method));
  const lost = losses(current(), withMethod(current(), method));
  if (!lost.length) return change();
  return ask(gettext("That method cannot hold everything"), bullets(lost), gettext("Change the method"), change);
}

function methodPanel() {
  const { method } = current();
  const { choices } = store.context;
  const names = {
    conjunction: gettext("AND is the"),
    disjunction: gettext("OR is the"),
    implication: gettext("A rule shapes its output by the"),
    aggregation: gettext("Rules are merged by the"),
    defuzzifier: gettext("The score is the"),
    sugeno: gettext("The score is the"),
  };
  return panel(
    gettext("Method"),
    fields(
      selectAt(["method"], gettext("Method"), choices.method, { commit: changeMethod, wide: true }),
      OPERATORS[method]?.map((field) => selectAt(["inference", field], names[field], choices[field])),
      OPERATORS[method] &&
        numberAt(["inference", "weak_fit"], gettext("Weak fit below"), {
          hint: gettext("Where the strongest rule is weaker than this, the result says that no rule fits well."),
        }),
    ),
  );
}

export function Settings() {
  const origin = Object.entries(current().origin);
  return [
    panel(
      gettext("About this rule base"),
      fields(
        textAt(["name"], gettext("Name"), { wide: true }),
        textAt(["description"], gettext("Description"), { rows: 3, wide: true }),
        textAt(["source"], gettext("Source of the method"), { rows: 2, wide: true }),
      ),
      checkAt(["component"], gettext("Only a step of another rule base, and no rating in its own right")),
    ),
    methodPanel(),
    itemsPanel(),
    h(Translations),
    origin.length > 0 && folded(gettext("How it was made"), table([gettext("Setting"), gettext("Value")], origin)),
  ];
}
