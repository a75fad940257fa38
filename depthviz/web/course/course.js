// The course: a menu of the two tracks, above one lesson or the exercises.
import { button, el, topOnPage, watchLook } from "../core/dom.js";
import { LessonView } from "./lesson.js";

/** @import { Contents, Exercise, Frame } from "./types.js" */

const EXERCISES = { name: "exercises", label: "Exercises", track: "Practice" };
const BOTTOM_MARGIN = 14; // pixels of the window left under the course
/** @type {Map<string, LessonView>} A student's work outlives a visit to another lesson or page. */
const views = new Map();

export class Course {
  #body = el("div");
  #shown = "";

  /** @param {Element} parent @param {Contents} contents @param {Frame} frame */
  constructor(parent, contents, frame) {
    this.contents = contents;
    this.frame = frame;
    this.entries = [...contents.lessons, EXERCISES];
    /** @type {HTMLSelectElement} */
    this.select = el("select", { "aria-label": "Lesson", onchange: () => frame.turnTo(this.select.value) });
    this.menu = el("nav", { class: "dv-menu", "aria-label": "Lessons" }, this.select);
    for (const track of new Set(this.entries.map((entry) => entry.track))) this.#addTrack(track);
    this.root = el("div", { class: "dv dv-course" }, this.menu, this.#body);
    parent.replaceChildren(this.root);
    this.destroy = watchLook(this.root, () => this.#layOut());
  }

  /** @param {string} track */
  #addTrack(track) {
    const own = this.entries.filter((entry) => entry.track === track);
    const buttons = own.map(({ name, label }) => button(label, () => this.frame.turnTo(name), { "data-lesson": name }));
    this.menu.append(el("div", { class: "dv-track", role: "group", "aria-label": track }, el("span", { class: "dv-soft" }, track), buttons));
    this.select.append(el("optgroup", { label: track }, own.map(({ name, label }) => el("option", { value: name }, label))));
  }

  /** An unknown name shows the first lesson. @param {string} name */
  show(name) {
    const index = Math.max(0, this.entries.findIndex((entry) => entry.name === name));
    if (this.entries[index].name === this.#shown) return;
    const isTurn = Boolean(this.#shown);
    this.#shown = this.entries[index].name;
    this.select.value = this.#shown;
    for (const node of this.menu.querySelectorAll("button")) node.setAttribute("aria-current", String(node.dataset.lesson === this.#shown));
    this.#body.replaceChildren(this.#shown === EXERCISES.name ? this.#exercises() : this.#lesson(index));
    this.#layOut();
    if (isTurn && document.activeElement === document.body) this.#body.querySelector("h1")?.focus();
  }

  /** @param {number} index */
  #lesson(index) {
    const lesson = this.contents.lessons[index];
    const view = views.get(lesson.name) ?? new LessonView(lesson);
    views.set(lesson.name, view);
    const next = this.entries[index + 1];
    const onward = button(`Next: ${next.label}`, () => this.frame.turnTo(next.name), { class: "dv-main" });
    view.actions.replaceChildren(...this.#opener(() => view.demo()), onward);
    return view.node;
  }

  /** @param {() => string} demo */
  #opener(demo) {
    const label = this.frame.openLabel(demo());
    return label ? [button(label, () => this.frame.open(demo()))] : [];
  }

  #exercises() {
    const items = this.contents.exercises.map((exercise, k) => this.#exercise(exercise, k + 1));
    return el("div", { class: "dv-exercises" }, el("h1", { tabindex: -1 }, "Exercises"), items);
  }

  /** @param {Exercise} exercise @param {number} number */
  #exercise({ title, text, answer, demo }, number) {
    return el(
      "section",
      { class: "dv-panel" },
      el("h2", {}, `${number}. ${title}`),
      el("p", {}, text),
      demo && el("div", { class: "dv-controls" }, this.#opener(() => demo)),
      el("details", {}, el("summary", {}, "Show the answer"), el("p", {}, answer)),
    );
  }

  #layOut() {
    this.root.style.setProperty("--dv-height", `${innerHeight - topOnPage(this.#body) - BOTTOM_MARGIN}px`);
    views.get(this.#shown)?.figure.show();
  }
}
