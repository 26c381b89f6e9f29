document.addEventListener("click", async ({ target }) => {
  const button = target.closest("[data-copy]");
  if (!button) return;
  const box = document.getElementById(button.dataset.copy);
  // Browsers lend the clipboard only over TLS or on loopback. Elsewhere, the text is left selected.
  box.select();
  if (!navigator.clipboard) return;
  await navigator.clipboard.writeText(box.value);
  button.textContent = button.dataset.done;
});
