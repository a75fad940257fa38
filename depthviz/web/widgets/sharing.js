// The box to copy a run's link from, and the button that saves it as a video.
import { button, el } from "../core/dom.js";
import { shareLink } from "../core/url.js";

const ADDRESS_INTERVAL = 200; // milliseconds between looks at the address, since no event tells when it is replaced

export class Video {
  #button = button("Save a video", () => this.#ask());
  #status = el("span", { class: "dv-soft", role: "status" }, "Plays the run once, and records it.");

  constructor(parent) {
    parent.replaceChildren(el("div", { class: "dv dv-controls" }, this.#button, this.#status));
  }

  update() {}

  // The player is another widget. It hears this event, and hands back a promise of the saved file.
  #ask() {
    document.dispatchEvent(new CustomEvent("dv-video", { detail: (saving) => this.#waitFor(saving) }));
  }

  async #waitFor(saving) {
    this.#button.disabled = true;
    this.#status.textContent = "Recording. Keep this tab in view.";
    try {
      await saving;
      this.#status.textContent = "Saved.";
    } catch (error) {
      this.#status.textContent = error.message;
    }
    this.#button.disabled = false;
  }
}

export class Share {
  #field = el("input", { readonly: "", "aria-label": "Link to this run", onfocus: () => this.#field.select() });
  #button = button("Copy link", () => this.#copy(), { class: "dv-main", "aria-live": "polite" });
  #timer = setInterval(() => this.update(), ADDRESS_INTERVAL);

  constructor(parent) {
    const controls = el("div", { class: "dv-controls" }, this.#field, this.#button);
    parent.replaceChildren(el("div", { class: "dv dv-share" }, controls));
  }

  update() {
    if (this.#field.value === shareLink()) return;
    this.#field.value = shareLink();
    this.#button.textContent = "Copy link";
  }

  async #copy() {
    this.#field.select();
    try {
      await navigator.clipboard.writeText(shareLink());
      this.#button.textContent = "Copied";
    } catch {
      // The clipboard is closed to pages served over plain HTTP, as in a classroom.
      this.#button.textContent = document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
    }
  }

  destroy() {
    clearInterval(this.#timer);
  }
}
