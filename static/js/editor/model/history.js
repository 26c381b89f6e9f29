const DEPTH = 500;

/** A value with undo and redo. */
export class History {
  #past = [];
  #future = [];
  #gesture = null;

  constructor(present) {
    this.present = present;
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  /** Steps in a row with the same `gesture`, such as one drag, are undone together. */
  push(next, gesture = null) {
    if (next === this.present) return;
    if (gesture === null || gesture !== this.#gesture) {
      this.#past = [...this.#past.slice(1 - DEPTH), this.present];
    }
    this.#gesture = gesture;
    this.#future = [];
    this.present = next;
  }

  restart(present) {
    this.#past = [];
    this.#future = [];
    this.present = present;
  }

  undo() {
    this.#step(this.#past, this.#future);
  }

  redo() {
    this.#step(this.#future, this.#past);
  }

  #step(from, to) {
    if (!from.length) return;
    to.push(this.present);
    this.present = from.pop();
    this.#gesture = null;
  }
}
