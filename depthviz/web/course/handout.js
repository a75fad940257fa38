// The whole course for print: each lesson's words, picture and formulas, and the exercises without their answers.
import { el } from "../core/dom.js";
import { paragraph } from "../core/formulas.js";
import { FIGURES } from "./figures/all.js";
import { mathsOf, rightChoice } from "./lesson.js";
import { stillOf } from "./still.js";

/** @param {import("./types.js").Contents} contents */
export function handoutOf({ lessons, exercises }) {
  const tasks = exercises.map(({ title, text }, k) => el("section", {}, el("h2", {}, `${k + 1}. ${title}`), el("p", {}, text)));
  return [...lessons.map(pageOf), ...(tasks.length ? [el("article", {}, el("h1", {}, "Exercises"), tasks)] : [])];
}

/** @param {import("./types.js").Lesson} lesson */
function pageOf(lesson) {
  const figure = new FIGURES[lesson.name](lesson.figure);
  figure.finish();
  const picture = el("figure", {}, stillOf(figure), el("div", { class: "dv-readout" }, figure.describe().readout));
  const findings = figure.findings();
  return el(
    "article",
    {},
    el("h1", {}, lesson.title),
    lesson.introduction.map((text) => paragraph(text)),
    picture,
    paragraph(`**${lesson.question.text}** ${rightChoice(lesson.question, findings)}.`),
    lesson.explanation.map((text) => paragraph(text, findings)),
    el("div", { class: "dv-printed-maths" }, mathsOf(lesson, figure.numbers())),
  );
}
