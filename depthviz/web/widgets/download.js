// A button that has the server make a file, and says why if it cannot.
import { button, el } from "../core/dom.js";
import { saveOffered } from "../core/server.js";

export class Download {
  #button = button("", () => this.#save());
  #problem = el("p", { class: "dv-problem", role: "alert", hidden: "" });
  #file = "";

  constructor(parent) {
    parent.replaceChildren(el("div", { class: "dv dv-controls dv-download" }, this.#button, this.#problem));
  }

  update({ file, label, about, disabled, isMain }) {
    this.#file = file;
    Object.assign(this.#button, { textContent: label, title: about, disabled, className: isMain ? "dv-main" : "" });
  }

  async #save() {
    if (this.#button.ariaBusy) return;
    this.#button.ariaBusy = "true";
    this.#problem.hidden = true;
    try {
      await saveOffered(this.#file);
    } catch (error) {
      Object.assign(this.#problem, { textContent: error.message, hidden: false });
    }
    this.#button.ariaBusy = null;
  }
}
