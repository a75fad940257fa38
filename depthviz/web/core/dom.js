// Small helpers for building elements. Strings always become text nodes, never markup.

/**
 * @typedef {HTMLElementTagNameMap & Omit<SVGElementTagNameMap, keyof HTMLElementTagNameMap>} Tags
 * @typedef {Node | string | number | boolean | null | undefined} Child Empty ones are left out.
 * @typedef {Record<string, string | number | boolean | ((event: any) => unknown)>} Attributes
 * @typedef {{ink: string, paper: string, font: string, scale: number}} Look `scale` is 1 outside presentation mode.
 */

const SVG_TAGS = new Set(["svg", "g", "path", "circle", "line", "rect", "text", "polygon", "polyline", "title"]);
const USUAL_FONT_SIZE = 14; // as in base.css
const LOOK_INTERVAL = 250; // milliseconds
const DOWNLOAD_TIME = 60_000; // milliseconds for which a file stays on offer

/**
 * An attribute whose name starts with "on" is a listener.
 * @template {keyof Tags} Tag
 * @param {Tag} tag @param {Attributes} attributes @param {(Child | Child[])[]} children @returns {Tags[Tag]}
 */
export function el(tag, attributes = {}, ...children) {
  const node = SVG_TAGS.has(tag) ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name.slice("on".length), value);
    else node.setAttribute(name, String(value));
  }
  for (const child of children.flat()) {
    if (child instanceof Node) node.append(child);
    else if (child || child === 0) node.append(String(child));
  }
  return /** @type {Tags[Tag]} */ (node);
}

/** @param {string} name @param {(event: MouseEvent) => unknown} onclick @param {Attributes} attributes */
export function button(name, onclick, attributes = {}) {
  return el("button", { type: "button", onclick, ...attributes }, name);
}

/** A screen reader announces every change, so unchanged text is left alone. @param {Node} node @param {string} text */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** Whether a key press is meant for a field that takes text or arrows. @param {Element} target */
export function isTyping(target) {
  return Boolean(target.closest("input:not([type=checkbox], [type=range]), textarea, select, [contenteditable], [role=application], [role=grid]"));
}

/** @param {Element} node */
export function isPresenting(node) {
  return Boolean(getComputedStyle(node).getPropertyValue("--dv-size"));
}

/**
 * Calls `step` with 1 for PageDown and -1 for PageUp, which a speaker's remote sends. It returns whether it took the key.
 * In Present no control may keep them; otherwise a field outside the widget does.
 * @param {Element} root @param {(way: number) => boolean} step @param {AbortSignal} signal
 */
export function onRemote(root, step, signal) {
  const pressed = (/** @type {KeyboardEvent} */ event) => {
    const way = { PageDown: 1, PageUp: -1 }[event.key];
    const target = /** @type {Element} */ (event.target);
    if (!way || event.altKey || event.ctrlKey || event.metaKey || event.defaultPrevented || !root.isConnected) return;
    if (isTyping(target) && !root.contains(target) && !isPresenting(root)) return;
    if (!step(way)) return;
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener("keydown", pressed, { signal, capture: true });
}

export function prefersStillness() {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}

/** The page's colours and type, which follow its theme and presentation mode. @param {Element} node @returns {Look} */
export function lookOf(node) {
  const style = getComputedStyle(node);
  const hasLightText = Number(style.color.match(/\d+/)?.[0]) > 128;
  const paper = hasLightText ? "#11151c" : "#fff";
  return { ink: style.color, paper, font: style.fontFamily, scale: parseFloat(style.fontSize) / USUAL_FONT_SIZE };
}

/**
 * No event tells of a theme change, so the look and the place are polled. Returns a function that stops watching.
 * @param {Element} node @param {() => void} changed
 */
export function watchLook(node, changed) {
  const key = () => JSON.stringify([lookOf(node), node.clientWidth, innerHeight, topOnPage(node)]);
  let seen = key();
  const timer = setInterval(() => {
    if (!node.isConnected || key() === seen) return;
    seen = key();
    changed();
  }, LOOK_INTERVAL);
  return () => clearInterval(timer);
}

/** Where a node would start if nothing were scrolled. @param {Element} node */
export function topOnPage(node) {
  let top = node.getBoundingClientRect().top;
  for (let outer = node.parentElement; outer; outer = outer.parentElement) top += outer.scrollTop;
  return top;
}

/** @param {Blob} content @param {string} name */
export function download(content, name) {
  const href = URL.createObjectURL(content);
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_TIME);
}

/** A popover lies over everything, whatever the page around it does. @param {HTMLElement} node @param {boolean} wanted */
export function fillScreen(node, wanted) {
  if (wanted === node.hasAttribute("popover")) return;
  node.style.background = wanted ? lookOf(node).paper : "";
  node.popover = wanted ? "manual" : null;
  if (wanted) node.showPopover();
}
