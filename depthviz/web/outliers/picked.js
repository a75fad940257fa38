// The picked rows: why one is flagged, its cells, and what can be done with them.
import { button, el, setText } from "../core/dom.js";

/** @import { Payload, Send, SentCell, SentPick } from "./types.js" */

const KEYS = "Keys: ← → walk, K keep, D drop, B blank, U undo";
const NOT_STORED = "Not all steps fit into this tab's storage. Download your decisions, in case the server stops.";
const VALUE_HELP = "A number; /10 or *10 to scale; or another column's name to swap with it";

/** A handler that a double click sets off once. @param {() => void} act */
function once(act) {
  return (/** @type {MouseEvent} */ { detail }) => detail < 2 && act();
}

export class Picked {
  #reason = el("p", { class: "dv-reason", role: "status", tabindex: 0 });
  #cells = el("div", { class: "dv-cells", role: "group", "aria-label": "The cells; choose one to edit it" });
  #name = el("span", { class: "dv-cell-name" });
  #value = el("input", { type: "text", placeholder: "57, /10 or a column", title: VALUE_HELP, "aria-label": "The cell's value" });
  #note = el("input", { type: "text", placeholder: "A note for your next step", "aria-label": "Note" });
  #message = el("p", { class: "dv-message", role: "status" });
  #position = el("span", { class: "dv-soft dv-count" });
  #undo = button("Undo", () => this.send("undo"));
  #walks = [
    button("←", () => this.send("walk", { way: -1 }), { "aria-label": "Previous flag", title: "Previous flag" }),
    button("→", () => this.send("walk", { way: 1 }), { "aria-label": "Next flag", title: "Next flag" }),
  ];
  #editing = el(
    "div",
    { class: "dv-line dv-editing" },
    this.#name,
    this.#value,
    button("Set", once(() => this.#set()), { title: "Give the cell this value. Key: Enter" }),
    button("Blank", () => this.blank(), { title: "Empty the cell. Key: B" }),
    button("Code", () => this.#declare(), { title: "This value means missing, in the whole column" }),
  );
  /** @type {?SentPick} */
  #picked = null;
  /** @type {?number} */
  #column = null;
  #sentNote = "";

  /** @param {Send} send @param {Send} step Sends a command together with the user's note. */
  constructor(send, step) {
    this.send = send;
    this.step = step;
    this.#value.addEventListener("keydown", ({ key, repeat }) => key === "Enter" && !repeat && this.#set());
    this.#note.addEventListener("keydown", ({ key }) => key === "Enter" && this.#note.blur());
    const verdicts = [
      button("Keep", () => step("decide", { do: "keep" }), { title: "Key: K, which also moves on" }),
      button("Drop", () => step("decide", { do: "drop" }), { title: "Key: D, which also moves on" }),
    ];
    const deciding = el("div", { class: "dv-line dv-deciding" }, verdicts, this.#undo, this.#position, this.#walks);
    const parts = [this.#reason, this.#cells, this.#editing, this.#note, deciding, this.#message];
    this.root = el("section", { class: "dv-panel dv-picked", "aria-label": "The picked rows" }, parts);
  }

  #declare() {
    this.step("declare", { column: this.#column, typed: this.#value.value });
  }

  // Without a choice of the user's, the server knows best which cell is in doubt by the time that this arrives.
  blank() {
    this.step("edit", { column: this.#column === this.#picked?.column ? null : this.#column, typed: "" });
  }

  #set() {
    this.#value.blur();
    this.step("edit", { column: this.#column, typed: this.#value.value });
  }

  /** The note for a step, which uses it up. */
  takeNote() {
    this.#sentNote = this.#note.value;
    this.#note.value = "";
    return this.#sentNote;
  }

  /**
   * Shows the pick. What was typed stays while the same rows are picked, and a refused step gives its note back.
   * @param {Payload} payload @param {boolean} isIncomplete
   */
  update({ picked, message, isProblem, undoes }, isIncomplete) {
    const identity = (/** @type {SentPick} */ { row, count, column, cells }) => JSON.stringify([row, count, column, cells]);
    const isNew = !this.#picked || identity(picked) !== identity(this.#picked);
    this.#picked = picked;
    if (isProblem) this.#note.value ||= this.#sentNote;
    setText(this.#reason, picked.reason);
    setText(this.#position, picked.position);
    setText(this.#message, isIncomplete && !isProblem ? NOT_STORED : message || KEYS);
    this.#message.classList.toggle("dv-problem", isProblem || isIncomplete);
    this.#message.classList.toggle("dv-soft", !message && !isIncomplete);
    this.#undo.disabled = !undoes;
    this.#undo.title = undoes && `Undo: ${undoes}. Key: U`;
    for (const walk of this.#walks) walk.disabled = !picked.hasFlags;
    if (!isNew) return;
    this.#cells.replaceChildren(...picked.cells.filter((cell) => picked.count === 1 || cell.isEditable).map((cell) => this.#chip(cell)));
    this.#choose(picked.column);
    const chosen = [...this.#cells.querySelectorAll("button")].find((chip) => chip.ariaPressed === "true");
    this.#cells.scrollTop = (chosen?.offsetTop ?? 0) - this.#cells.clientHeight / 3;
  }

  /** @param {SentCell} cell */
  #chip({ key, name, text, remark, isSuspect, isEditable }) {
    const parts = [el("span", { class: "dv-soft" }, name), text !== null && ` ${text || "empty"}`, remark && `, ${remark}`];
    if (!isEditable) return el("span", {}, parts);
    const onclick = () => this.#choose(key);
    return el("button", { type: "button", onclick, "data-key": key, class: isSuspect ? "dv-suspect" : "" }, parts);
  }

  /** @param {?number} key */
  #choose(key) {
    const cell = this.#picked?.cells.find((candidate) => candidate.key === key && candidate.isEditable);
    this.#column = cell?.key ?? null;
    setText(this.#name, cell?.name ?? "Click a cell");
    this.#value.value = cell?.text ?? "";
    for (const control of this.#editing.querySelectorAll("button, input")) control.toggleAttribute("disabled", !cell);
    for (const chip of this.#cells.querySelectorAll("button")) chip.setAttribute("aria-pressed", String(chip.dataset.key === String(key)));
  }
}
