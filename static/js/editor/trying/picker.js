// Choosing the firm to try: from a portfolio, a test firm, or one typed from nothing.
import { h, useState } from "../preact.js";
import { useRemote } from "../remote.js";
import { current, store } from "../store.js";
import { Labelled, SelectField } from "../widgets/fields.js";
import { actions, button, fields, hint } from "../widgets/layout.js";
import { trial, tryFirm } from "./trial.js";

export function Picker() {
  const { sample } = store.view;
  const firms = current().test_firms;
  const [search, setSearch] = useState("");
  const { data, error } = useRemote("firms", sample && search.trim() ? { sample, search } : null, 200);
  const pick = (firm) => {
    setSearch("");
    tryFirm({ firm: { ...firm, sample } });
  };
  const control = (labelling) =>
    h("input", {
      ...labelling,
      type: "search",
      class: "form-control form-control-sm",
      placeholder: sample ? gettext("Name or code") : gettext("Choose a portfolio above"),
      disabled: !sample,
      maxLength: 200,
      value: search,
      onInput: ({ target }) => setSearch(target.value),
    });
  return [
    fields(
      h(Labelled, { label: gettext("Find a firm in the portfolio"), control, error }),
      firms.length > 0 &&
        h(SelectField, {
          label: gettext("Or take a test firm"),
          value: trial().testFirm ?? "",
          options: [["", "—"], ...firms.map(({ name }) => [name, name])],
          commit: (name) =>
            tryFirm({ values: firms.find((each) => each.name === name)?.values ?? {}, testFirm: name || null }),
        }),
    ),
    data && actions(data.firms.map((firm) => button(firm.label, () => pick(firm)))),
    data?.remark && hint(data.remark),
  ];
}
