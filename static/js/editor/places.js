// The place on show is kept in the address: #rules/15, #variables/cash_ratio.
import { show } from "./store.js";

const read = () => {
  const [section, ...rest] = window.location.hash.slice(1).split("/");
  return { section, part: new URLSearchParams(`part=${rest.join("/")}`).get("part") };
};

export const addressOf = (section, part = "") =>
  part === "" ? `#${section}` : `#${section}/${encodeURIComponent(part)}`;

/** `place` is a new object each time, so going to the same row twice scrolls to it twice. */
export function go(section, part) {
  window.history.replaceState(null, "", addressOf(section, part));
  show({ place: read(), notice: null });
}

export function followAddress() {
  window.addEventListener("hashchange", () => show({ place: read(), notice: null }));
  show({ place: read() });
}
