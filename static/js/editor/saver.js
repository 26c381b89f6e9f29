// Saves as the user goes, one request at a time. Nothing here ever drops an edit unasked.
import { spliceBetween } from "./model/values.js";
import { RETRY_MS, post } from "./server.js";

const PAUSE_MS = 600;

// The server fills these in from the formulas and from the scores that variables take.
const COMPLETED = ["items", "pins"];

const versionsOf = (pins) => Object.fromEntries(pins.map((pin) => [pin.definition.slug, pin.version]));

function changesBetween(before, after) {
  const fields = Object.keys(after).filter((field) => after[field] !== before[field]);
  const { rules, pins, ...plain } = Object.fromEntries(fields.map((each) => [each, after[each]]));
  return {
    fields: plain,
    rules: rules && spliceBetween(before.rules, rules),
    pins: pins && versionsOf(pins),
  };
}

export class Saver {
  #timer;
  #sending = null;

  /** Why the last save failed: {kind: "offline" | "refused" | "stale", message, edits}. */
  trouble = null;

  constructor(history, { urls, definition, revision, state }, redraw) {
    Object.assign(this, { history, urls, saved: definition, revision, state, redraw });
  }

  get unsaved() {
    const { present } = this.history;
    return Object.keys(present).some((field) => present[field] !== this.saved[field]);
  }

  get busy() {
    return this.#sending !== null || (this.unsaved && !this.trouble);
  }

  schedule(delay = PAUSE_MS) {
    clearTimeout(this.#timer);
    if (this.trouble?.kind === "refused") this.trouble = null;
    this.#timer = setTimeout(() => this.flush(), delay);
  }

  /** Saves now. Gives whether everything is saved. */
  async flush() {
    while (this.#sending) await this.#sending;
    if (this.unsaved && this.trouble?.kind !== "stale") {
      this.#sending = this.#send(this.history.present).finally(() => {
        this.#sending = null;
        this.redraw();
      });
      await this.#sending;
    } else if (this.trouble?.kind === "offline") {
      this.trouble = null;
      this.redraw();
    }
    return !this.unsaved;
  }

  async #send(sent) {
    const body = { revision: this.revision, ...changesBetween(this.saved, sent) };
    try {
      this.#accept(sent, await post(this.urls.save, body));
    } catch (error) {
      this.trouble = error.trouble;
      if (!error.trouble) throw error;
      if (this.trouble.kind === "offline") this.schedule(RETRY_MS);
    }
  }

  #accept(sent, reply) {
    this.saved = { ...sent };
    for (const field of COMPLETED) {
      if (JSON.stringify(reply[field]) === JSON.stringify(sent[field])) continue;
      this.saved[field] = reply[field];
      if (this.history.present[field] === sent[field]) {
        this.history.present = { ...this.history.present, [field]: reply[field] };
      }
    }
    Object.assign(this, { revision: reply.revision, state: reply.state, trouble: null });
  }

  /** Another request, made at `revision`, found that the draft has moved on. */
  overtaken(revision, trouble) {
    if (this.#sending || revision !== this.revision) return;
    this.trouble = trouble;
    this.redraw();
  }

  /**
   * Puts the unsaved edits on top of the draft as it now is. `prefer` settles the places that
   * both sides changed; without it, such places are given back and nothing changes.
   */
  async reapply(prefer = null) {
    const ours = this.history.present;
    const reply = await post(this.urls.merge, { base: this.saved, ours, pins: versionsOf(ours.pins), prefer });
    if (ours !== this.history.present) return this.reapply(prefer);
    if (reply.clashes) return reply.clashes;
    this.#restart(reply);
    this.history.push(reply.merged);
    await this.flush();
    return [];
  }

  async takeTheirs() {
    this.#restart(await post(this.urls.latest, {}));
    this.redraw();
  }

  // Undoing past this point would take back the other person's work unseen.
  #restart({ definition, revision, state }) {
    this.history.restart(definition);
    Object.assign(this, { saved: definition, revision, state, trouble: null });
  }
}
