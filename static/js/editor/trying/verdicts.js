// The tried firm's grade and deciding rules, under the draft and the live version.
import { say } from "../messages.js";
import { text } from "../model/definition.js";
import { showNumber } from "../numbers.js";
import { addressOf } from "../places.js";
import { h } from "../preact.js";
import { current } from "../store.js";
import { gradeTone } from "../tones.js";
import { bullets, chip, hint } from "../widgets/layout.js";

function verdict({ title, grade, grades, verdict: words, because, notes, flags, rules }, side) {
  const rule = ({ row, sentence, strength, decisive }) => {
    const name = say(gettext("Row %(number)s."), { number: row });
    return h(
      "li",
      { class: decisive && "is-decisive", title: sentence },
      side === "draft" ? h("a", { href: addressOf("rules", row) }, name) : name,
      " ",
      say(gettext("Holds to %(strength)s."), { strength: showNumber(strength, 2) }),
      " ",
      sentence,
    );
  };
  const mark = grade ? chip(gradeTone(grades, grade), text(current(), grade)) : chip("tone-none", gettext("no grade"));
  return h(
    "section",
    { class: "editor-panel", "data-verdict": side },
    h("header", null, h("h2", null, title), mark),
    h("p", null, words),
    // The server renders this from the template that every page shows flags with.
    flags && h("div", { dangerouslySetInnerHTML: { __html: flags } }),
    bullets([...because, ...notes]),
    rules.length > 0 && h("ul", { class: "fired" }, rules.map(rule)),
  );
}

export const verdicts = ({ draft, live }, waiting) =>
  h(
    "div",
    { class: waiting ? "verdicts is-waiting" : "verdicts", "aria-busy": waiting },
    verdict(draft, "draft"),
    live ? verdict(live, "live") : h("section", { class: "editor-panel" }, hint(gettext("No version is live yet."))),
  );
