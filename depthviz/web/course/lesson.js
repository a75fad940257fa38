// One lesson: its words go predict, try, explain, beside its figure. In Present they come a step at a time.
import { button, el, setText } from "../core/dom.js";
import { formula, isKnown, paragraph, shrinkToFit } from "../core/formulas.js";
import { FIGURES } from "./figures/all.js";

/** @import { Numbers } from "../core/formulas.js" */
/** @import { Lesson } from "./types.js" */

export class LessonView {
  actions = el("div", { class: "dv-controls" });
  /** @type {?string} */
  #guess = null;
  #hasAsked = false;
  #step = 0;
  #choices = el("fieldset");
  #verdict = el("p", { class: "dv-verdict" });
  #explanation = el("div", { class: "dv-explanation", "aria-live": "polite" });
  #ask = button("Show the explanation", () => this.#asked());
  #formulas = el("div");
  #maths = el("details", { class: "dv-maths", ontoggle: () => this.#update() }, el("summary", {}, "Show the maths"), this.#formulas);
  #opening;

  /** @param {Lesson} lesson */
  constructor(lesson) {
    this.lesson = lesson;
    this.figure = new FIGURES[lesson.name](lesson.figure);
    this.figure.onShow = () => this.#update();
    const introduction = lesson.introduction.map((text) => paragraph(text));
    const [predict, attempt] = [this.#question(), el("section", {}, el("h2", {}, "2. Try"), paragraph(lesson.task))];
    this.#opening = [...introduction, predict, attempt];
    const explain = el("section", {}, el("h2", {}, "3. Explain"), el("div", { class: "dv-controls" }, this.#ask), this.#explanation);
    const words = el(
      "div",
      { class: "dv-words" },
      el("div", { class: "dv-opening" }, el("h1", { tabindex: -1 }, lesson.title), introduction),
      el("div", { class: "dv-steps" }, predict, attempt, explain, this.#maths, this.actions),
    );
    this.node = el("article", { class: "dv-lesson", "data-lesson": lesson.name }, words, this.figure.node);
  }

  /** The link to Explore, with the points as the student has left them. */
  demo() {
    const query = new URLSearchParams(this.lesson.demo);
    const points = this.figure.cloud();
    if (points) query.set("points", points.join(";"));
    return String(query);
  }

  /** Goes a step on or back. Returns false if the lesson has none there. @param {number} way */
  turn(way) {
    const explained = this.#opening.length + this.lesson.explanation.length;
    const count = explained + shownMaths(this.lesson, this.figure.numbers()).length + 1;
    const step = Math.min(this.#step, count - 1) + way;
    if (step < 0 || step >= count) return false;
    this.#step = step;
    this.#hasAsked ||= step >= this.#opening.length;
    this.#maths.open = step >= explained;
    this.figure.show();
    return true;
  }

  /** The prediction's choices. Each has a name of its own, so that no arrow key makes one by passing over it. */
  #question() {
    const { name, question } = this.lesson;
    const choices = question.choices.map(([label]) => {
      const input = el("input", { type: "radio", name: `${name} ${label}`, onchange: () => this.#guessed(label) });
      return el("label", {}, input, label);
    });
    this.#choices.append(el("legend", {}, question.text), ...choices);
    return el("section", {}, el("h2", {}, "1. Predict"), this.#choices);
  }

  /** @param {string} label */
  #guessed(label) {
    this.#guess = label;
    this.#closeChoices();
    this.#update();
  }

  /** The first prediction stands, and there is none after the answer. */
  #closeChoices() {
    for (const input of this.#choices.querySelectorAll("input")) input.disabled = !input.checked;
  }

  #asked() {
    this.#hasAsked = true;
    this.#update();
    this.#verdict.focus();
  }

  #update() {
    if (this.#hasAsked || (this.#guess !== null && this.figure.hasBeenTried)) this.#explain();
    if (this.#maths.open) this.#formulas.replaceChildren(...mathsOf(this.lesson, this.figure.numbers()));
    const steps = [...this.#opening, ...[...this.#explanation.children].slice(1), ...this.#formulas.children];
    for (const [k, node] of steps.entries()) {
      node.classList.add("dv-step");
      node.classList.toggle("dv-now", k === Math.min(this.#step, steps.length - 1));
    }
    shrinkToFit(this.#formulas);
  }

  #explain() {
    if (this.#ask.hidden) return;
    const findings = this.figure.findings();
    const right = rightChoice(this.lesson.question, findings);
    const missed = this.#guess === null ? "The answer" : "Not quite. The answer";
    setText(this.#verdict, this.#guess === right ? "Your prediction was right." : `${missed} is “${right}”.`);
    this.#closeChoices();
    this.#ask.hidden = true;
    this.#verdict.tabIndex = -1;
    this.#explanation.append(this.#verdict, ...this.lesson.explanation.map((text) => paragraph(text, findings)));
  }
}

/** The formulas that have a line whose numbers the picture shows. @param {Lesson} lesson @param {Numbers} numbers */
function shownMaths({ maths }, numbers) {
  return maths.map((block) => ({ ...block, lines: block.lines.filter((line) => isKnown(line, numbers)) })).filter(({ lines }) => lines.length);
}

/** A block for each formula, and one for the references. @param {Lesson} lesson @param {Numbers} numbers */
export function mathsOf(lesson, numbers) {
  const blocks = shownMaths(lesson, numbers).map(({ term, about, lines }) =>
    el("div", {}, paragraph(`**${term}.** ${about}`), lines.map((line) => formula(line, numbers))),
  );
  return [...blocks, el("div", {}, lesson.references.map((text) => el("p", { class: "dv-soft dv-reference" }, text)))];
}

/** The choice nearest to what was measured, in ratio. @param {Lesson["question"]} question @param {Numbers} findings */
export function rightChoice({ choices, measured }, findings) {
  const value = Number(typeof measured === "string" ? findings[measured] : measured);
  const distance = (/** @type {[string, number]} */ choice) => Math.abs(Math.log(choice[1] / value));
  return choices.reduce((best, choice) => (distance(choice) < distance(best) ? choice : best))[0];
}
