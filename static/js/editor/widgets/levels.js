// A finding's level, as a sign that does not lean on colour.
import { h } from "../preact.js";

export const LEVELS = ["error", "warning", "note"];

const SIGNS = { error: "✕", warning: "!", note: "i", illustration: "≈" };

export const levelName = (level) =>
  ({
    error: gettext("Error"),
    warning: gettext("Warning"),
    note: gettext("Note"),
    illustration: gettext("Only illustrates the quotas"),
  })[level];

export const worstLevel = (findings) => LEVELS.find((level) => findings.some((finding) => finding.level === level));

export function levelMark(level) {
  if (!level) return null;
  const name = levelName(level);
  return h("span", { class: `mark-${level}`, role: "img", title: name, "aria-label": name }, SIGNS[level]);
}
