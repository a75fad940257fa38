// One table's steps and unanswered commands, in the tab's own storage. app/outliers/backup.py is the other side.
import { store, stored } from "../core/storage.js";

/**
 * @import { Payload } from "./types.js"
 * @typedef {{number: number, name: string} & Record<string, unknown>} Command
 * @typedef {object} State The review as the server last told it, and the commands since.
 * @property {number} count Of all steps.
 * @property {?string} unreviewed
 * @property {?number[]} picked
 * @property {?number} column
 * @property {Command[]} waiting
 * @property {number} sent The number of the last command.
 */

const STEPS_A_PART = 200; // so that a key rewrites a few steps, and not thousands
const DECIDING = ["decide", "edit", "declare", "answer", "undo"];

/** Whether a command means the same to a server that has lost the view, the sort and the filter. @param {Command} command */
function needsNoView({ name, how }) {
  return name !== "lasso" && name !== "pickListed" && how !== "range";
}

export class Backup {
  /** Whether some steps would not outlive the server. */
  isIncomplete = false;
  #written = ""; // names the steps that were last stored

  /** @param {string} table */
  constructor(table) {
    this.table = table;
    /** @type {State} */
    this.state = stored(table) ?? { count: -1, unreviewed: null, picked: null, column: null, waiting: [], sent: 0 };
    this.steps = this.#storedSteps();
  }

  #storedSteps() {
    /** @type {string[]} */
    const steps = [];
    while (steps.length % STEPS_A_PART === 0 && steps.length < this.state.count) {
      const part = stored(`${this.table} ${steps.length / STEPS_A_PART}`);
      if (!part?.length) break;
      steps.push(...part);
    }
    return steps;
  }

  /** @param {string} name @param {Record<string, unknown>} given */
  add(name, given) {
    this.state.sent += 1;
    this.state.waiting.push({ number: this.state.sent, name, ...given });
    store(this.table, this.state);
  }

  /** What a new session goes on from. Commands that it could apply to other rows are counted, and let go. */
  forRestoring() {
    const { waiting, picked, count } = this.state;
    if (count < 0) return { stored: null, lost: 0 };
    const canRepeat = picked !== null && this.steps.length === count;
    const end = canRepeat ? waiting.findIndex((command) => !needsNoView(command)) : 0;
    const lost = end < 0 ? [] : waiting.splice(end);
    return { stored: { ...this.state, steps: this.steps }, lost: lost.filter(({ name }) => DECIDING.includes(name)).length };
  }

  /** @param {Payload} payload */
  update({ backup, picked }) {
    const { token, revision, start, steps, count, done, unreviewed } = backup;
    if (this.#written !== `${token} ${revision}`) this.isIncomplete = !this.#write(start, steps) || this.steps.length < count;
    this.#written = `${token} ${revision}`;
    const waiting = this.state.waiting.filter(({ number }) => number > done);
    this.state = { count, unreviewed, picked: picked.rows, column: picked.column, waiting, sent: Math.max(this.state.sent, done) };
    store(this.table, this.state);
  }

  /** Returns whether all of them were stored. @param {number} start @param {string[]} following */
  #write(start, following) {
    const end = Math.max(this.steps.length, start + following.length);
    this.steps = this.steps.slice(0, start).concat(following);
    let areStored = true;
    for (let part = Math.floor(start / STEPS_A_PART); part * STEPS_A_PART < end; part++) {
      const steps = this.steps.slice(part * STEPS_A_PART, (part + 1) * STEPS_A_PART);
      areStored = store(`${this.table} ${part}`, steps.length ? steps : null) && areStored;
    }
    return areStored;
  }
}
