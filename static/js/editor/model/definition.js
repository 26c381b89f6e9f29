// Reading a definition, as scoring/definition does on the server.
import { entry } from "./values.js";

export const NOT = "not ";

export const keysOf = (parts) => parts.map((part) => part.key);

export const byKey = (parts, key) => parts.find((part) => part.key === key);

export const hasOutput = ({ method }) => method === "mamdani" || method === "sugeno";

export const isMatrix = ({ method }) => method === "best_grade" || method === "strongest_rule";

export const criteria = (definition) => definition.variables.filter((each) => !each.helper);

export const members = (definition, group) => criteria(definition).filter((variable) => variable.group === group);

/** What a rule may conclude. */
export const conclusions = (definition) => (hasOutput(definition) ? definition.output.terms : definition.scale.grades);

export const termOf = (cell) => (cell.startsWith(NOT) ? cell.slice(NOT.length) : cell);

export function worstToBest({ terms, better }) {
  return { higher: terms, lower: terms.toReversed(), neither: [] }[better];
}

/** One of the rule base's own names, in the page's language if it has that. */
export function text(definition, name) {
  const language = document.documentElement.lang.slice(0, 2);
  return entry(definition.translations[language] ?? {}, name) ?? name;
}

export const label = (definition, part) => text(definition, part.name || part.key);

export const translationsOf = (definition, name) =>
  Object.values(definition.translations).flatMap((words) => entry(words, name) ?? []);

/** ceil(p·n). Rounding first keeps 60% of 5 at 3. */
export const criteriaNeeded = (percent, count) => Math.ceil(Number(((percent * count) / 100).toPrecision(12)));
