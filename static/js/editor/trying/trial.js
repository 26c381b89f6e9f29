// The firm being tried: a portfolio's `firm` or none, with `values` laid over it.
import { withEntry } from "../model/values.js";
import { go } from "../places.js";
import { current, show, store } from "../store.js";

const NOBODY = { firm: null, values: {}, testFirm: null };

export function trial() {
  const [first] = current().test_firms;
  return store.view.trial ?? (first ? { ...NOBODY, values: first.values, testFirm: first.name } : NOBODY);
}

export function tryFirm(chosen) {
  show({ trial: { ...NOBODY, ...chosen } });
  go("try");
}

/** Null gives an input back its own value. */
export function changeInputs(changes) {
  const values = changes.reduce((sum, [key, value]) => withEntry(sum, key, value), trial().values);
  show({ trial: { ...trial(), values } });
}

export function question() {
  const { firm, values } = trial();
  return { values, sample: firm?.sample, firm_id: firm?.id, period: firm?.period };
}
