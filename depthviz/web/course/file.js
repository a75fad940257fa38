// The frame of the course file. The address names a lesson, as in #arms, or a stored run, as in #run?v=2.
import { button, el, setText } from "../core/dom.js";
import { Player } from "../player/player.js";
import { Course } from "./course.js";
import { handoutOf } from "./handout.js";

/** @import { HostData } from "../player/types.js" */
/** @import { Contents } from "./types.js" */

const RUN = "run?";
const BACK = "&back="; // after a run: the place in the course that it was opened from

/** @param {HTMLElement} main @param {{course: Contents, runs: Record<string, HostData>}} data */
export function start(main, { course: contents, runs }) {
  const lessons = el("div");
  const stage = el("div");
  const handout = el("div", { class: "dv dv-handout" });
  const back = button("Back to the course", () => goTo(location.hash.split(BACK)[1] ?? course.select.value));
  const present = button("Present", () => togglePresenting(present));
  main.replaceChildren(el("header", { class: "dv dv-controls dv-file-head" }, el("b", {}, document.title), back, present), lessons, stage, handout);
  const course = new Course(lessons, contents, {
    turnTo: goTo,
    linkTo: (demo, from) => (runs[demo] ? { label: "Play the run", href: `#${RUN}${demo}${BACK}${from}` } : null),
  });
  /** @type {?Player} */
  let player = null;

  function showAddress() {
    const [address] = location.hash.slice(1).split(BACK);
    const run = address.startsWith(RUN) ? runs[address.slice(RUN.length)] : undefined;
    scrollTo(0, 0);
    player?.destroy();
    stage.replaceChildren();
    lessons.hidden = Boolean(run);
    back.hidden = !run;
    if (!run) return course.show(address);
    player = new Player(stage, () => {});
    player.update(run);
  }

  addEventListener("hashchange", showAddress);
  const print = () => handout.hasChildNodes() || handout.append(...handoutOf(contents));
  addEventListener("beforeprint", print);
  matchMedia("print").addEventListener("change", print);
  showAddress();
}

/** @param {string} address */
function goTo(address) {
  location.hash = address;
}

/** @param {HTMLElement} control */
function togglePresenting(control) {
  setText(control, document.documentElement.classList.toggle("dv-presenting") ? "Stop presenting" : "Present");
}
