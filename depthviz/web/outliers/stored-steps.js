// One table's steps and unanswered commands, in the tab's own storage. app/outliers/stored_steps.py is the other side.
import { store, stored } from "../core/storage.js";

/**
 * @import { Answer, SentSteps } from "./types.js"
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

export class StoredSteps {
  /** Whether some steps would not outlive the server. */
  isIncomplete = false;
  /** The server's name for this list of steps. */
  edition = "";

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

  /** What a server that has not met this table goes on from. Commands that it could apply to other rows are counted, and let go. */
  forRestoring() {
    const { waiting, picked, count } = this.state;
    if (count < 0) return {};
    const canRepeat = picked !== null && this.steps.length === count;
    const end = canRepeat ? waiting.findIndex((command) => !needsNoView(command)) : 0;
    const lost = end < 0 ? [] : waiting.splice(end);
    return { ...this.state, steps: this.steps, lost: lost.filter(({ name }) => DECIDING.includes(name)).length };
  }

  /** @param {Answer} answer */
  update({ done, steps, unreviewed, payload }) {
    if (steps) this.#write(steps);
    const waiting = this.state.waiting.filter(({ number }) => number > done);
    this.state = { ...this.state, unreviewed, waiting, sent: Math.max(this.state.sent, done) };
    if (payload) Object.assign(this.state, { picked: payload.picked.rows, column: payload.picked.column });
    store(this.table, this.state);
  }

  /** @param {SentSteps} news */
  #write({ edition, start, following, count }) {
    const end = Math.max(this.steps.length, start + following.length);
    this.steps = this.steps.slice(0, start).concat(following);
    this.edition = edition;
    this.state.count = count;
    this.isIncomplete = this.steps.length < count;
    for (let part = Math.floor(start / STEPS_A_PART); part * STEPS_A_PART < end; part++) {
      const steps = this.steps.slice(part * STEPS_A_PART, (part + 1) * STEPS_A_PART);
      if (!store(`${this.table} ${part}`, steps.length ? steps : null)) this.isIncomplete = true;
    }
  }
}
