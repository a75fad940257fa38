// The frame of the course on the Learn page. A lesson turns at once, and the server only hears of it for the address.
import { Course } from "../course/course.js";
import { followLink } from "./address.js";

/** The address of a lesson's run on the Explore page, which keeps the lesson and Present. @param {string} demo */
function inExplore(demo) {
  const query = new URLSearchParams(demo);
  const current = new URLSearchParams(location.search);
  for (const name of ["lesson", "present", "embed"].filter((kept) => current.has(kept))) query.set(name, current.get(name));
  return `./?${query}`;
}

export class Learn {
  #course = null;
  #awaited = null; // the lesson that the server has yet to hear of

  constructor(parent, report) {
    this.parent = parent;
    this.report = report;
    parent.addEventListener("click", followLink);
  }

  update({ course, lesson }) {
    this.#course ??= new Course(this.parent, course, {
      turnTo: (name) => this.#turnTo(name),
      linkTo: (demo) => ({ label: "Open in Explore", href: inExplore(demo) }),
    });
    if (this.#awaited && this.#awaited !== lesson) return;
    this.#awaited = null;
    this.#course.show(lesson);
  }

  // With the time, because Streamlit passes on only what differs from the last report.
  #turnTo(name) {
    this.#awaited = name;
    this.#course.show(name);
    this.report("lesson", { name, at: performance.now() });
  }

  destroy() {
    this.#course?.destroy();
  }
}
