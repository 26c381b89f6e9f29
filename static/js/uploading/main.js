// Every column has the same long list, so the page carries it once.
function fillColumnLists() {
  const names = document.getElementById("column-names");
  for (const list of document.querySelectorAll("select[data-column]")) {
    list.append(names.content.cloneNode(true));
  }
}

function showFieldsOfPortfolio(portfolio) {
  const show = () => {
    for (const part of document.querySelectorAll("[data-when]")) {
      const applies = (part.dataset.when === "new") === !portfolio.value;
      part.hidden = !applies;
      for (const input of part.querySelectorAll("input")) {
        input.disabled = !applies;
        input.required = applies && input.type === "text";
      }
    }
  };
  portfolio.addEventListener("change", show);
  show();
}

function suggestName(files, name) {
  let suggested = "";
  const suggest = () => {
    if (name.value !== suggested) return;
    suggested = files.files[0]?.name.replace(/\.[^.]*$/, "") ?? "";
    name.value = suggested;
  };
  files.addEventListener("change", suggest);
  // A file may have been chosen before this script came.
  suggest();
}

function sayWhenBusy(form) {
  const status = form.querySelector("[data-busy]");
  if (!status) return;
  form.addEventListener("submit", ({ submitter }) => {
    if (!submitter?.hasAttribute("data-download")) status.textContent = status.dataset.busy;
  });
  window.addEventListener("pageshow", () => {
    status.textContent = "";
  });
}

fillColumnLists();
document.querySelectorAll("form[data-slow]").forEach(sayWhenBusy);

const files = document.querySelector("[name=files]");
if (files) {
  showFieldsOfPortfolio(files.form.elements.portfolio);
  suggestName(files, files.form.elements.name);
}
