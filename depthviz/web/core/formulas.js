// Sentences and formulas of our own, with numbers put in for each @name. Users' text never comes this way.
import { el } from "./dom.js";

/** @typedef {Record<string, string | number>} Numbers */

/** @param {string} text @param {Numbers} numbers */
function filled(text, numbers) {
  return text.replace(/@(\w+)/g, (_, name) => String(numbers[name] ?? "?"));
}

/** A paragraph in which **this** is bold. @param {string} text @param {Numbers} numbers */
export function paragraph(text, numbers = {}) {
  return el("p", {}, filled(text, numbers).split("**").map((part, k) => (k % 2 ? el("b", {}, part) : part)));
}

/** @param {string} mathml From report/formulas.py. @param {Numbers} numbers */
export function formula(mathml, numbers) {
  const node = el("div", { class: "dv-formula" });
  node.innerHTML = mathml;
  for (const text of node.querySelectorAll("mtext")) {
    if (!text.textContent?.includes("@")) continue;
    text.textContent = filled(text.textContent, numbers);
    text.classList.add("dv-live");
  }
  return node;
}

/** Whether there is a number for each @name. @param {string} mathml @param {Numbers} numbers */
export function isKnown(mathml, numbers) {
  return [...mathml.matchAll(/@(\w+)/g)].every(([, name]) => name in numbers);
}

/** Makes the formulas within a node as much smaller as they need to be. @param {HTMLElement} parent */
export function shrinkToFit(parent) {
  for (const node of /** @type {NodeListOf<HTMLElement>} */ (parent.querySelectorAll(".dv-formula"))) {
    if (node.scrollWidth > node.clientWidth) node.style.fontSize = `${(0.97 * node.clientWidth) / node.scrollWidth}em`;
  }
}
