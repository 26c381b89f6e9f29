// Quota rules: for each grade and group, the least share of criteria at a term or better.
import { byKey, criteriaNeeded, keysOf, label, members, worstToBest } from "../model/definition.js";
import { entry, withEntry } from "../model/values.js";
import { Refusal, say } from "../model/words.js";
import { h } from "../preact.js";
import { current, store, update } from "../store.js";
import { toneOf } from "../tones.js";
import { CheckField, NumberField } from "../widgets/fields.js";
import { chip, hint, panel, table } from "../widgets/layout.js";

/** The terms that all the group's variables have, worst first. */
function commonTerms(variables) {
  const ranked = variables.length ? keysOf(worstToBest(variables[0])) : [];
  return ranked.filter((key) => variables.every((variable) => byKey(variable.terms, key)));
}

/** A quota exists only while it asks for something. */
function put(quota, next) {
  const kept = Object.keys(next.shares).length ? [next] : [];
  update(["quotas"], (quotas) => {
    const index = quotas.indexOf(quota);
    return index < 0 ? [...quotas, ...kept] : quotas.toSpliced(index, 1, ...kept);
  });
}

function quotaCell(quota, group, variables) {
  const ranked = commonTerms(variables);
  const asked = Object.keys(quota.shares);
  const shown = [...new Set([...ranked.slice(1).toReversed(), ...asked])];
  const line = (term) => {
    const percent = entry(quota.shares, term) ?? null;
    const commit = (value) => {
      if (value < 0 || value > 100) throw new Refusal(gettext("A share is from 0 to 100."));
      put(quota, { ...quota, shares: withEntry(quota.shares, term, value) });
    };
    const words = gettext("%(grade)s, %(group)s: percent at %(term)s or better");
    const count = variables.length;
    return h(
      "div",
      { class: "quota-line", key: term },
      chip(ranked.includes(term) && toneOf([], ranked, term), term === ranked.at(-1) ? term : `${term}+`),
      h(NumberField, {
        label: say(words, { grade: quota.grade, group, term }),
        bare: true,
        optional: true,
        inPercent: true,
        value: percent,
        commit,
      }),
      h("span", { "aria-hidden": "true" }, "%"),
      percent !== null &&
        h("output", null, say(gettext("%(needed)s of %(count)s"), { needed: criteriaNeeded(percent, count), count })),
    );
  };
  const either = h(CheckField, {
    label: gettext("One of these is enough"),
    value: quota.either,
    commit: (value) => put(quota, { ...quota, either: value }),
  });
  return [
    shown.length ? shown.map(line) : hint(gettext("Its variables share no ordered terms.")),
    (asked.length > 1 || quota.either) && either,
  ];
}

export function quotasPanel() {
  const definition = current();
  const { groups, quotas, scale } = definition;
  const title = gettext("Quota rules");
  if (!groups.length || scale.grades.length < 2) {
    return panel(
      title,
      hint(
        gettext(
          "Quotas need influence groups and a grade scale. They are optional: the matrix alone can grade a firm.",
        ),
      ),
    );
  }
  const cell = (grade, group) => {
    const found = quotas.filter((quota) => quota.grade === grade.key && quota.group === group.key);
    const blank = { ...store.context.blanks.quota, grade: grade.key, group: group.key };
    return (found.length ? found : [blank]).map((quota) =>
      quotaCell(quota, label(definition, group), members(definition, group.key)),
    );
  };
  const worst = scale.grades.at(-1);
  const graded = scale.grades.filter((grade) => grade !== worst || quotas.some((each) => each.grade === worst.key));
  return panel(
    title,
    hint(
      say(
        gettext(
          "The least share of a group's criteria at a term or better. A firm gets the best grade whose quotas, or one of whose matrix rows, it meets, and otherwise %(key)s.",
        ),
        worst,
      ),
    ),
    table(
      [gettext("Grade"), ...groups.map((group) => label(definition, group))],
      graded.map((grade) => [h("strong", null, grade.key), ...groups.map((group) => cell(grade, group))]),
      { class: "editor-table quotas" },
    ),
  );
}
