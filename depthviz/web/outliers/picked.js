// The picked rows: why one is flagged, its cells, and what can be done with them.
import { button, el, setText } from "../core/dom.js";

export class Picked {
  #reason = el("p", { class: "dv-reason", role: "status", tabindex: 0 });
  #cells = el("div", { class: "dv-cells", role: "group", "aria-label": "The cells; choose one to edit it" });
  #name = el("span", { class: "dv-cell-name" });
  #value = el("input", { type: "text", inputmode: "decimal", "aria-label": "The cell's value" });
  #note = el("input", { type: "text", placeholder: "A note for your next step", "aria-label": "Note" });
  #message = el("p", { class: "dv-message", role: "status" });
  #position = el("span", { class: "dv-soft dv-count" });
  #undo = button("Undo", () => this.send("undo"));
  #walks = [["←", "Previous flag", -1], ["→", "Next flag", 1]].map(([sign, label, way]) =>
    button(sign, () => this.send("walk", { way }), { "aria-label": label, title: label }),
  );
  #editing = el(
    "div",
    { class: "dv-line dv-editing" },
    this.#name,
    this.#value,
    button("Set", () => this.#set(), { title: "Give the cell this value. Key: Enter" }),
    button("Blank", () => this.blank(), { title: "Empty the cell. Key: B" }),
    button("Code", () => this.declare(this.#column, this.#value.value, true), { title: "This value means missing, in the whole column" }),
  );
  #picked = null;
  #column = "";
  #sentNote = "";

  constructor(send) {
    this.send = send;
    this.#value.addEventListener("keydown", ({ key }) => key === "Enter" && this.#set());
    this.#note.addEventListener("keydown", ({ key }) => key === "Enter" && this.#note.blur());
    const verdicts = [
      button("Keep", () => this.decide("keep"), { title: "Key: K, which also moves on" }),
      button("Drop", () => this.decide("drop"), { title: "Key: D, which also moves on" }),
    ];
    const deciding = el("div", { class: "dv-line dv-deciding" }, verdicts, this.#undo, this.#position, this.#walks);
    const parts = [this.#reason, this.#cells, this.#editing, this.#note, deciding, this.#message];
    this.root = el("section", { class: "dv-panel dv-picked", "aria-label": "The picked rows" }, parts);
  }

  decide(verdict, { movesOn = false } = {}) {
    this.#step("decide", { do: verdict, moves_on: movesOn });
  }

  declare(column, typed, isCode) {
    this.#step("declare", { column, typed, is_code: isCode });
  }

  // Without a choice of the user's, the server knows best which cell is in doubt by the time that this arrives.
  blank() {
    this.#step("edit", { column: this.#column === this.#picked.column ? null : this.#column, typed: "" });
  }

  #set() {
    this.#value.blur();
    this.#step("edit", { column: this.#column, typed: this.#value.value });
  }

  #step(name, given) {
    this.#sentNote = this.#note.value;
    this.#note.value = "";
    this.send(name, { ...given, note: this.#sentNote });
  }

  // What was typed stays while the same rows are picked, and a refused step gives its note back.
  update({ picked, message, isProblem, undoes }) {
    const identity = ({ row, count, column, cells }) => JSON.stringify([row, count, column, cells]);
    const isNew = !this.#picked || identity(picked) !== identity(this.#picked);
    this.#picked = picked;
    if (isProblem) this.#note.value ||= this.#sentNote;
    setText(this.#reason, picked.reason);
    setText(this.#position, picked.position);
    setText(this.#message, message || "Keys: ← → walk, K keep, D drop, B blank, U undo");
    this.#message.classList.toggle("dv-problem", isProblem);
    this.#message.classList.toggle("dv-soft", !message);
    this.#undo.disabled = !undoes;
    this.#undo.title = undoes && `Undo: ${undoes}. Key: U`;
    for (const walk of this.#walks) walk.disabled = !picked.hasFlags;
    if (!isNew) return;
    this.#cells.replaceChildren(...picked.cells.filter((cell) => picked.count === 1 || cell.isEditable).map((cell) => this.#chip(cell)));
    this.#choose(picked.column);
    this.#cells.scrollTop = (this.#cells.querySelector("[aria-pressed=true]")?.offsetTop ?? 0) - this.#cells.clientHeight / 3;
  }

  #chip({ key, name, text, remark, isSuspect, isEditable }) {
    const parts = [el("span", { class: "dv-soft" }, name), text !== undefined && ` ${text || "empty"}`, remark && `, ${remark}`];
    if (!isEditable) return el("span", {}, parts);
    const onclick = () => this.#choose(key);
    return el("button", { type: "button", onclick, "data-key": key, class: isSuspect ? "dv-suspect" : "" }, parts);
  }

  #choose(key) {
    const cell = this.#picked.cells.find((own) => own.key === key && own.isEditable);
    this.#column = cell?.key ?? "";
    setText(this.#name, cell?.name ?? "No cell");
    this.#value.value = cell?.text ?? "";
    for (const control of this.#editing.querySelectorAll("button, input")) control.disabled = !cell;
    for (const chip of this.#cells.querySelectorAll("button")) chip.setAttribute("aria-pressed", chip.dataset.key === key);
  }
}
