const EVERY_MS = 1000;

/**
 * An element with `data-poll="address"` is replaced by that address's HTML until what comes back
 * has no `data-poll`. With an id, only the element of that id is taken, so the address may be the
 * page's own. An answer with `data-reload`, or a 204, reloads the page.
 */
export function startPolling() {
  setTimeout(async () => {
    if (!document.hidden) await Promise.allSettled([...polled()].map(refresh));
    startPolling();
  }, EVERY_MS);
}

const polled = () => document.querySelectorAll("[data-poll]");

async function refresh(element) {
  const response = await fetch(element.dataset.poll || window.location.href);
  if (response.status === 204 || response.redirected) return window.location.reload();
  if (!response.ok) return undefined;
  const answer = new DOMParser().parseFromString(await response.text(), "text/html");
  const fresh = element.id ? answer.getElementById(element.id) : answer.body.firstElementChild;
  if (!fresh || fresh.matches("[data-reload]")) return window.location.reload();
  if (!fresh.isEqualNode(element)) replace(element, fresh);
  return undefined;
}

function replace(element, fresh) {
  const controls = (parent) => [...parent.querySelectorAll("a, button, summary")];
  const focused = controls(element).indexOf(document.activeElement);
  element.replaceWith(fresh);
  controls(fresh)[focused]?.focus();
}
