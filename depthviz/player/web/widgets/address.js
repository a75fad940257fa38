// Keeps the URL in step with the page. Entries are replaced, so that Back still leaves the page.
import { button, el } from "../core/dom.js";

function replaceQuery(query) {
  const url = Object.assign(new URL(location.href), { search: new URLSearchParams(query) });
  if (url.href !== location.href) history.replaceState(history.state, "", url);
}

export function putRoundInUrl(number) {
  const query = new URLSearchParams(location.search);
  if (number > 1) query.set("round", number);
  else query.delete("round");
  replaceQuery(query);
}

export class Address {
  update({ query }) {
    const round = new URLSearchParams(location.search).get("round");
    replaceQuery({ ...query, ...(round && { round }) });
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
