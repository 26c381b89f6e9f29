const openMenus = () => document.querySelectorAll("details.menu[open]");

/** A menu closes on Escape, and when a click or the focus goes elsewhere. */
export function watchMenus() {
  const closeOthers = ({ target }) => {
    for (const menu of openMenus()) menu.open = menu.contains(target);
  };
  document.addEventListener("click", closeOthers);
  document.addEventListener("focusin", closeOthers);
  document.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    for (const menu of openMenus()) {
      menu.open = false;
      menu.querySelector("summary").focus();
    }
  });
}
