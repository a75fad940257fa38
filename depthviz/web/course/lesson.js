// One lesson: its words go predict, try, explain, beside its figure.
import { button, el, setText } from "../core/dom.js";
import { formula, paragraph } from "../core/formulas.js";
import { FIGURES } from "./figures/all.js";

/** @import { Lesson } from "./types.js" */

export class LessonView {
  actions = el("div", { class: "dv-controls" });
  /** @type {?string} */
  #guess = null;
  #hasAsked = false;
  #verdict = el("p", { class: "dv-verdict" });
  #explanation = el("div", { class: "dv-explanation", "aria-live": "polite" });
  #ask = button("Show the explanation", () => this.#asked());
  #formulas = el("div");
  #maths = el("details", { class: "dv-maths", ontoggle: () => this.#update() }, el("summary", {}, "Show the maths"), this.#formulas);

  /** @param {Lesson} lesson */
  constructor(lesson) {
    this.lesson = lesson;
    this.figure = new FIGURES[lesson.name](lesson.figure);
    this.figure.onShow = () => this.#update();
    const opening = el("div", { class: "dv-opening" }, el("h1", { tabindex: -1 }, lesson.title), lesson.introduction.map((text) => paragraph(text)));
    const steps = el(
      "div",
      { class: "dv-steps" },
      this.#question(),
      el("section", {}, el("h2", {}, "2. Try"), paragraph(lesson.task)),
      el("section", {}, el("h2", {}, "3. Explain"), el("div", { class: "dv-controls" }, this.#ask), this.#explanation),
      this.#maths,
      this.actions,
    );
    const words = el("div", { class: "dv-words" }, opening, steps);
    this.node = el("article", { class: "dv-lesson", "data-lesson": lesson.name }, words, this.figure.node);
  }

  /** The link to Explore, with the points as the student has left them. */
  demo() {
    const query = new URLSearchParams(this.lesson.demo);
    const points = this.figure.cloud();
    if (points) query.set("points", points.join(";"));
    return String(query);
  }

  #question() {
    const { name, question } = this.lesson;
    const choices = question.choices.map(([label]) => {
      const input = el("input", { type: "radio", name: `guess ${name}`, onchange: () => this.#guessed(label) });
      return el("label", {}, input, label);
    });
    return el("section", {}, el("h2", {}, "1. Predict"), el("fieldset", {}, el("legend", {}, question.text), choices));
  }

  /** @param {string} label */
  #guessed(label) {
    this.#guess = label;
    this.#update();
  }

  #asked() {
    this.#hasAsked = true;
    this.#update();
    this.#verdict.focus();
  }

  #update() {
    if (this.#hasAsked || (this.#guess !== null && this.figure.hasBeenTried)) this.#explain();
    if (!this.#maths.open) return;
    const numbers = this.figure.numbers();
    const blocks = this.lesson.maths.flatMap(({ term, about, lines }) => [
      paragraph(`**${term}.** ${about}`),
      ...lines.map((line) => formula(line, numbers)),
    ]);
    const cited = this.lesson.references.map((text) => el("p", { class: "dv-soft dv-reference" }, text));
    this.#formulas.replaceChildren(...blocks, ...cited);
  }

  #explain() {
    const findings = this.figure.findings();
    const right = rightChoice(this.lesson.question, findings);
    const missed = this.#guess === null ? "The answer" : "Not quite. The answer";
    setText(this.#verdict, this.#guess === right ? "Your prediction was right." : `${missed} is “${right}”.`);
    if (this.#ask.hidden) return;
    this.#ask.hidden = true;
    this.#verdict.tabIndex = -1;
    this.#explanation.append(this.#verdict, ...this.lesson.explanation.map((text) => paragraph(text, findings)));
  }
}

/** The choice nearest to what was measured, in ratio. @param {Lesson["question"]} question @param {Record<string, string | number>} findings */
function rightChoice({ choices, measured }, findings) {
  const value = Number(typeof measured === "string" ? findings[measured] : measured);
  const distance = (/** @type {[string, number]} */ choice) => Math.abs(Math.log(choice[1] / value));
  return choices.reduce((best, choice) => (distance(choice) < distance(best) ? choice : best))[0];
}
