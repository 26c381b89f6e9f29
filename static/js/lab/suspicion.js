// The slider shows both error rates at each setting, and offers that setting in the form.

const byId = (name) => document.getElementById(`suspicion-${name}`);
const locale = document.documentElement.lang;
const percent = (share) =>
  (100 * share).toLocaleString(locale, { minimumFractionDigits: 1, maximumFractionDigits: 1 });

function show([typeI, typeII]) {
  const ring = byId("ring");
  const [left, right, bottom, top] = ring.dataset.edges.split(" ").map(Number);
  ring.setAttribute("cx", left + typeII * (right - left));
  ring.setAttribute("cy", bottom + typeI * (top - bottom));
  byId("type-i").textContent = `${percent(typeI)}%`;
  byId("type-ii").textContent = `${percent(typeII)}%`;
  const fields = byId("form")?.elements;
  if (fields) {
    // Sound firms are many, so their rate carries over best from one set of firms to another.
    fields.aim.value = "type_ii";
    fields.value.value = percent(Math.ceil(typeII * 1000) / 1000);
  }
}

if (byId("slider")) {
  const settings = JSON.parse(byId("settings").textContent);
  byId("slider").addEventListener("input", ({ target }) => show(settings[target.valueAsNumber]));
}
