// The strip above the panels, which names the phases or gives the last word.
import { button, el, setText } from "../core/dom.js";
import { PHASES, replayPhase } from "./state.js";

/** @import { Scene } from "./scene.js" */
/** @import { Change, HostData } from "./types.js" */

/** The round or the throw in one sentence. @param {Scene} scene */
export function sentenceOf({ run, round, thrown }) {
  return thrown ? (run.round(thrown.round).throws?.[thrown.index] ?? "") : run.round(round).narration;
}

/** @param {Scene} scene */
export function showsPhases({ round, thrown, isSummary }) {
  return round > 0 && !thrown && !isSummary;
}

export class Narration {
  #sentence = el("p", { class: "dv-sentence", role: "status" });
  #title = el("b", { "aria-hidden": "true" });
  #answer = el("p", { class: "dv-answer", "aria-hidden": "true" });
  #verdict = el("b");
  #cost = el("span");

  /** @param {Change} change @param {() => void} check Asks the server for the exact depths. */
  constructor(change, check) {
    this.phases = Array.from({ length: PHASES }, (_, phase) => button("", () => change(replayPhase(phase)), { class: "dv-phase", "data-number": phase + 1, title: "Show this phase again" }));
    this.strip = el("div", { class: "dv-phases" }, this.#title, this.phases);
    this.offer = button("", check);
    this.closing = el("div", {}, this.#answer, el("p", { class: "dv-check" }, this.#verdict, " ", this.#cost, " ", this.offer));
    this.node = el("div", { class: "dv-narration" }, this.#sentence, this.strip, this.closing);
  }

  /** @param {Scene} scene @param {HostData} host */
  draw(scene, { checkTakes, noCheck, isHalted }) {
    const { run, round, phase, isSummary, evaluation } = scene;
    const { title, phases } = run.round(round);
    setText(this.#sentence, isHalted ? "This run is not under way. You can start it above." : sentenceOf(scene));
    this.#sentence.classList.toggle("dv-unseen", showsPhases(scene) || isSummary);
    this.strip.hidden = !showsPhases(scene);
    setText(this.#title, title);
    for (const [k, node] of this.phases.entries()) {
      setText(node, phases[k] ?? "");
      node.setAttribute("aria-current", k === phase ? "step" : "false");
      node.classList.toggle("dv-ahead", k > phase);
    }
    this.closing.hidden = !isSummary;
    this.node.classList.toggle("dv-done", isSummary);
    this.node.classList.toggle("dv-wrong", isSummary && evaluation?.right === false);
    setText(this.#answer, run.record.answer);
    setText(this.#verdict, evaluation?.check ?? "");
    setText(this.#cost, [evaluation?.cost, evaluation?.right === null && noCheck].filter(Boolean).join(" "));
    setText(this.offer, checkTakes ? `Check (${checkTakes})` : "");
    this.offer.hidden = !checkTakes;
  }
}
