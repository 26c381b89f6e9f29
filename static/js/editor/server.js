// Questions to the server. A failure carries `trouble`: what kind it is, and what to tell the user.
export const RETRY_MS = 5000;
const PATIENCE_MS = 120_000;

const failure = (kind, message, edits) => Object.assign(new Error(message), { trouble: { kind, message, edits } });

// The cookie follows a new sign-in in another tab; the page's own token does not.
const token = () =>
  /(?:^|; )csrftoken=([^;]+)/.exec(document.cookie)?.[1] ?? document.querySelector("[name=csrfmiddlewaretoken]").value;

export async function post(url, body) {
  let response;
  try {
    response = await fetch(url, {
      method: "POST",
      headers: { "Content-Type": "application/json", "X-CSRFToken": token() },
      body: JSON.stringify(body),
      redirect: "manual",
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
  } catch {
    throw failure("offline", gettext("The server cannot be reached. Keep this page open: it will try again."));
  }
  const reply = await response.json().catch(() => null);
  if (reply?.error) throw failure(reply.edits ? "stale" : "refused", reply.error, reply.edits);
  if (response.ok && reply) return reply;
  if (response.type === "opaqueredirect" || [401, 403].includes(response.status)) {
    throw failure(
      "offline",
      gettext("You are no longer signed in as a methodologist. Sign in again in another tab, and keep this one open."),
    );
  }
  throw failure("offline", gettext("The server failed to answer. Keep this page open: it will try again."));
}
