// The progress of a background job, with Cancel. The page is made again only when the job has something new to show.
import { button, el, setText } from "../core/dom.js";
import { ask } from "../core/server.js";

const INTERVAL = 400; // milliseconds between questions; a judgement, at which a bar seems to move

export class ProgressBar {
  #words = el("span");
  #bar = el("progress", { value: 0, "aria-label": "Progress" });
  #data = null;
  #toldStamp = "";
  #timer = setTimeout(() => this.#poll());

  constructor(parent, report) {
    this.rerun = () => report("rerun", performance.now());
    const cancel = button("Cancel", () => ask(`jobs/${this.#data.job}`, { method: "DELETE" }).then(this.rerun, this.rerun));
    parent.replaceChildren(el("div", { class: "dv dv-controls dv-job" }, el("div", {}, this.#words, this.#bar), cancel));
  }

  update(data) {
    this.#data = data;
    this.#words.textContent ||= `${data.what}.`;
  }

  // While the server is away there is nothing to do, since the page is made again when it is back.
  async #poll() {
    const news = await ask(`jobs/${this.#data.job}`).then((response) => response.json(), () => null);
    if (!this.#timer) return;
    if (news) this.#show(news);
    this.#timer = setTimeout(() => this.#poll(), INTERVAL);
  }

  #show({ stamp, status, done }) {
    setText(this.#words, `${this.#data.what}. ${status}`);
    this.#bar.value = done;
    if (stamp === this.#data.stamp || stamp === this.#toldStamp) return;
    this.#toldStamp = stamp;
    this.rerun();
  }

  destroy() {
    clearTimeout(this.#timer);
    this.#timer = 0;
  }
}
