// The portfolio that the draft is drawn and tried on. The choice lasts while the tab is open.
import { byKey } from "./model/definition.js";
import { show, store } from "./store.js";

const KEPT = "editor-portfolio";

export function firstSample() {
  const { samples } = store.context;
  const kept = sessionStorage.getItem(KEPT);
  return kept === "" ? "" : ((byKey(samples, kept) ?? samples[0])?.key ?? "");
}

export function chooseSample(sample) {
  sessionStorage.setItem(KEPT, sample);
  show({ sample });
}
