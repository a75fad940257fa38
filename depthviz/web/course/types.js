// The course as app/learn/contents.py sends it. In its words **this** is bold, and @name is a number from the figure.

/**
 * @typedef {{lessons: Lesson[], exercises: Exercise[]}} Contents
 *
 * @typedef {object} Lesson
 * @property {string} name As in links.
 * @property {string} label As in the menu.
 * @property {string} track
 * @property {string} title
 * @property {string[]} introduction
 * @property {{text: string, choices: [string, number][], measured: number | string}} question
 * @property {string} task
 * @property {string[]} explanation
 * @property {{term: string, about: string, lines: string[]}[]} maths The lines are MathML.
 * @property {string[]} references
 * @property {any} figure What its class in figures/ is built from.
 * @property {string} demo The query of a link to Explore.
 *
 * @typedef {{title: string, text: string, answer: string, demo: ?string}} Exercise The answer is empty if it is left out.
 *
 * @typedef {object} Frame What differs between the Learn page and the course file.
 * @property {(name: string) => void} turnTo Shows another lesson.
 * @property {(demo: string, from: string) => ?{label: string, href: string}} linkTo Null if that demo cannot be opened here.
 *   `from` is a name for `Course.show`.
 */

export {};
