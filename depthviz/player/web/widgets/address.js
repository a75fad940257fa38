// The widgets around a run's address: the address bar itself, the box to copy it from, and the video button.
import { button, el } from "../core/dom.js";
import { LINK_VERSION, replaceQuery } from "../core/url.js";

// A random name for this tab, which outlives a reload. The server keeps the tab's own data under it.
function tabName() {
  const fresh = crypto.getRandomValues(new Uint32Array(4)).join("-");
  try {
    return (sessionStorage.depthviz ??= fresh);
  } catch {
    return fresh; // storage is turned off
  }
}

export class Address {
  constructor(_parent, report) {
    this.report = report;
  }

  update({ query, knowsTab }) {
    const round = new URLSearchParams(location.search).get("round");
    replaceQuery({ ...query, ...(round && { v: LINK_VERSION, round }) });
    if (!knowsTab) this.report("tab", tabName());
  }
}

export class Video {
  constructor(parent) {
    this.button = button("Save a video", () => document.dispatchEvent(new CustomEvent("dv-video", { detail: (saved) => this.wait(saved) })));
    this.state = el("span", { class: "dv-soft", role: "status" }, "Plays the run once, and records it.");
    parent.replaceChildren(el("div", { class: "dv dv-controls" }, this.button, this.state));
  }

  update() {}

  async wait(saved) {
    [this.button.disabled, this.state.textContent] = [true, "Recording. Keep this tab in view."];
    this.state.textContent = await saved.then(() => "Saved.", (error) => error.message);
    this.button.disabled = false;
  }
}

export class Share {
  constructor(parent) {
    this.field = el("input", { readonly: "", "aria-label": "Link to this run", onfocus: () => this.field.select() });
    this.copy = button("Copy link", () => this.copyLink(), { class: "dv-main", "aria-live": "polite" });
    parent.replaceChildren(el("div", { class: "dv dv-share" }, el("div", { class: "dv-controls" }, this.field, this.copy)));
    this.timer = setInterval(() => this.update(), 200);
  }

  update() {
    if (this.field.value !== location.href) [this.field.value, this.copy.textContent] = [location.href, "Copy link"];
  }

  // The clipboard is closed to pages served over plain HTTP, as in a classroom.
  async copyLink() {
    this.field.select();
    const copied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
    this.copy.textContent = copied || document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
  }

  destroy() {
    clearInterval(this.timer);
  }
}
