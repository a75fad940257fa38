// The frame of the course on the Learn page. A lesson turns at once, and the server only hears of it for the address.
import { Course } from "../course/course.js";

export class Learn {
  #course = null;
  #awaited = null; // the lesson that the server has yet to hear of

  constructor(parent, report) {
    this.parent = parent;
    this.report = report;
  }

  update({ course, lesson }) {
    this.#course ??= new Course(this.parent, course, {
      turnTo: (name) => this.#turnTo(name),
      open: (query) => this.#tell("demo", { query, from: location.search.slice(1) }),
      openLabel: () => "Open in Explore",
    });
    if (this.#awaited && this.#awaited !== lesson) return;
    this.#awaited = null;
    this.#course.show(lesson);
  }

  #turnTo(name) {
    this.#awaited = name;
    this.#course.show(name);
    this.#tell("lesson", { name });
  }

  // Streamlit passes on only what differs from the last report.
  #tell(name, values) {
    this.report(name, { ...values, at: performance.now() });
  }

  destroy() {
    this.#course?.destroy();
  }
}
