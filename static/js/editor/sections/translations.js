// The rule base's own names and notes in the other languages.
import { entry, withEntry } from "../model/values.js";
import { h, useState } from "../preact.js";
import { current, store, update } from "../store.js";
import { SelectField, TextField } from "../widgets/fields.js";
import { fields, hint, table } from "../widgets/layout.js";

function ownWords({ name, description, source, variables, groups, output, scale, ...rest }) {
  const names = (parts) => parts.map((part) => part.name);
  const words = [
    [name, description, source, output.name],
    variables.flatMap((each) => [each.name, ...names(each.terms), ...names(each.steps), each.note]),
    names(groups),
    names(output.terms),
    scale.grades.flatMap((grade) => [grade.key, grade.description]),
    rest.stop_factors.map((factor) => factor.reason),
    rest.rules.map((rule) => rule.note),
    rest.test_firms.flatMap((firm) => [firm.name, firm.note]),
  ];
  return [...new Set(words.flat())].filter(Boolean);
}

function dictionary(language) {
  const known = current().translations[language] ?? {};
  const put = (word) => (text) =>
    update(["translations"], (all) => {
      const words = withEntry(all[language] ?? {}, word, text);
      return withEntry(all, language, Object.keys(words).length ? words : null);
    });
  const row = (word) => [
    word,
    h(TextField, {
      label: word,
      bare: true,
      kind: "is-long",
      most: 5000,
      value: entry(known, word) ?? "",
      commit: put(word),
    }),
  ];
  const words = new Set([...ownWords(current()), ...Object.keys(known)]);
  return table([gettext("As written"), gettext("Translation")], [...words].map(row));
}

export function Translations() {
  const { languages } = store.context;
  const [language, setLanguage] = useState(languages.at(-1)[0]);
  const [open, setOpen] = useState(false);
  return h(
    "details",
    { class: "editor-panel", onToggle: ({ target }) => setOpen(target.open) },
    h("summary", null, gettext("Names in other languages")),
    hint(gettext("Pages show these to people who use that language, and files may use them too.")),
    fields(h(SelectField, { label: gettext("Language"), value: language, options: languages, commit: setLanguage })),
    open && dictionary(language),
  );
}
