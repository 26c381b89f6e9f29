// Removing a part together with its uses, once the user has read what they are.
import { keysOf } from "./definition.js";
import { removed, updateEach, updateIn, withEntry } from "./values.js";

const without = (parts, key) => removed(parts, keysOf(parts).indexOf(key));

const dropEntry = (definition, path, field, key) =>
  updateEach(definition, path, (part) => updateIn(part, [field], (mapping) => withEntry(mapping, key, null)));

export function removeVariable(definition, key) {
  let next = updateIn(definition, ["variables"], (variables) => without(variables, key));
  next = dropEntry(next, ["rules"], "when", key);
  next = dropEntry(next, ["output", "terms"], "coefficients", key);
  return dropEntry(next, ["test_firms"], "values", key);
}

export function removeGroup(definition, key) {
  const next = updateEach(definition, ["variables"], (variable) =>
    variable.group === key ? { ...variable, group: "" } : variable,
  );
  return {
    ...next,
    groups: without(next.groups, key),
    quotas: next.quotas.filter((quota) => quota.group !== key),
  };
}
