// The course: a menu of the two tracks, above one lesson or the exercises.
import { button, el, isPresenting, onRemote, topOnPage, watchLook } from "../core/dom.js";
import { LessonView } from "./lesson.js";

/** @import { Contents, Exercise, Frame } from "./types.js" */

const EXERCISES = { name: "exercises", label: "Exercises", track: "Practice" };
const BOTTOM_MARGIN = 14; // pixels of the window left under the course
const PHONE_WIDTH = 700; // pixels, as in course.css
/** @type {Map<string, LessonView>} A student's work outlives a visit to another lesson or page. */
const views = new Map();

export class Course {
  #body = el("div");
  #shown = "";
  #listening = new AbortController();

  /** @param {Element} parent @param {Contents} contents @param {Frame} frame */
  constructor(parent, contents, frame) {
    this.contents = contents;
    this.frame = frame;
    this.entries = [...contents.lessons, ...(contents.exercises.length ? [EXERCISES] : [])];
    /** @type {HTMLSelectElement} */
    this.select = el("select", { "aria-label": "Lesson", onchange: () => frame.turnTo(this.select.value) });
    const back = button("‹", () => this.#turn(-1), { "aria-label": "A step back", title: "PageUp" });
    const turner = el("div", { class: "dv-turner" }, back, button("›", () => this.#turn(1), { "aria-label": "A step on", title: "PageDown" }));
    this.menu = el("nav", { class: "dv-menu", "aria-label": "Lessons" }, this.select, turner);
    for (const track of new Set(this.entries.map((entry) => entry.track))) this.#addTrack(track);
    this.root = el("div", { class: "dv dv-course" }, this.menu, this.#body);
    parent.replaceChildren(this.root);
    const { signal } = this.#listening;
    signal.addEventListener("abort", watchLook(this.root, () => this.#layOut()));
    onRemote(this.root, (way) => this.#remote(way), signal);
  }

  destroy() {
    this.#listening.abort();
  }

  /** @param {number} way */
  #remote(way) {
    const steps = this.root.matches(".dv-stepwise") || (this.#shown === EXERCISES.name && isPresenting(this.root));
    if (!steps || !this.root.offsetParent) return false;
    this.#turn(way);
    return true;
  }

  /** Goes to the next exercise or the one before. Returns false if there is none. @param {number} way */
  #turnExercise(way) {
    const all = [...this.#body.querySelectorAll("section")];
    const current = all.findIndex((section) => section.ariaCurrent === "true");
    const next = all[current + way];
    if (!next) return false;
    for (const section of all) section.ariaCurrent = String(section === next);
    next.scrollIntoView({ block: "center" });
    return true;
  }

  /** A step of the lesson, or past its end the next lesson. @param {number} way */
  #turn(way) {
    if (this.#shown === EXERCISES.name ? this.#turnExercise(way) : views.get(this.#shown)?.turn(way)) return;
    const next = this.entries[this.entries.findIndex((entry) => entry.name === this.#shown) + way];
    if (next) this.frame.turnTo(next.name);
  }

  /** @param {string} track */
  #addTrack(track) {
    const inTrack = this.entries.filter((entry) => entry.track === track);
    const buttons = inTrack.map(({ name, label }) => button(label, () => this.frame.turnTo(name), { "data-lesson": name }));
    this.menu.append(el("div", { class: "dv-track", role: "group", "aria-label": track }, el("span", { class: "dv-soft" }, track), buttons));
    this.select.append(el("optgroup", { label: track }, inTrack.map(({ name, label }) => el("option", { value: name }, label))));
  }

  /** An unknown name shows the first lesson, and one like "exercises-3" goes to that exercise. @param {string} place */
  show(place) {
    const [name, number] = place.split("-");
    this.#showEntry(name);
    const exercise = this.#body.querySelectorAll(".dv-exercises section")[Number(number) - 1];
    exercise?.scrollIntoView({ block: "center" });
    exercise?.querySelector("a")?.focus();
  }

  /** @param {string} name */
  #showEntry(name) {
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
    const onward = next ? [button(`Next: ${next.label}`, () => this.frame.turnTo(next.name), { class: "dv-main" })] : [];
    view.actions.replaceChildren(...this.#opener(() => view.demo(), lesson.name), ...onward);
    return view.node;
  }

  /** The link to a run. The student may since have moved its points, so it is renewed before each use. @param {() => string} demo @param {string} from */
  #opener(demo, from) {
    const link = this.frame.linkTo(demo(), from);
    if (!link) return [];
    const node = el("a", { href: link.href }, link.label);
    const renew = () => node.setAttribute("href", (this.frame.linkTo(demo(), from) ?? link).href);
    for (const use of ["pointerenter", "focus", "click"]) node.addEventListener(use, renew);
    return [node];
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
      demo && el("div", { class: "dv-controls" }, this.#opener(() => demo, `${EXERCISES.name}-${number}`)),
      answer && el("details", {}, el("summary", {}, "Show the answer"), el("p", {}, answer)),
    );
  }

  /** Fits the window. The menu has a button for each lesson only where they all fit one line. */
  #layOut() {
    const presents = isPresenting(this.root);
    this.root.classList.toggle("dv-stepwise", presents && this.root.clientWidth > PHONE_WIDTH && this.#shown !== EXERCISES.name);
    this.menu.classList.remove("dv-folded");
    this.menu.classList.toggle("dv-folded", presents || this.menu.scrollWidth > this.menu.clientWidth);
    this.root.style.setProperty("--dv-height", `${innerHeight - topOnPage(this.root.matches(".dv-stepwise") ? this.root : this.#body) - BOTTOM_MARGIN}px`);
    views.get(this.#shown)?.figure.show();
  }
}
