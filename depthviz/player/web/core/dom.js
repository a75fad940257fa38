// Small helpers for building elements and text. Strings always become text nodes, never markup.

const SVG_TAGS = new Set(["svg", "g", "path", "circle", "line", "rect", "text", "polygon", "polyline", "title"]);

export function el(tag, attributes = {}, ...children) {
  const node = SVG_TAGS.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else node.setAttribute(name, value);
  }
  node.append(...children.flat().filter((child) => child || child === 0));
  return node;
}

export function button(name, onclick, attributes = {}) {
  return el("button", { type: "button", onclick, ...attributes }, name);
}

export function whole(value) {
  return Math.round(value).toLocaleString("en-US");
}

export function short(value, digits = 3) {
  return String(Number(value.toPrecision(digits)));
}

export function compact(value) {
  if (value >= 1e15) return value.toExponential(1);
  return value.toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 3 });
}

export function unpack(text, Type) {
  const bytes = atob(text);
  const array = new Uint8Array(bytes.length);
  for (let i = 0; i < bytes.length; i++) array[i] = bytes.charCodeAt(i);
  return new Type(array.buffer);
}

export function prefersStillness() {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}

// The page's text colour and size, which follow its theme and presentation mode.
export function lookOf(node) {
  const style = getComputedStyle(node);
  const paper = Number(style.color.match(/\d+/)?.[0]) > 128 ? "#11151c" : "#fff";
  return { ink: style.color, paper, font: style.fontFamily, scale: parseFloat(style.fontSize) / 14 };
}

// No event tells of a theme change, so the look is polled. Returns a function that stops watching.
export function watchLook(node, changed) {
  const key = () => JSON.stringify([lookOf(node), node.clientWidth, innerHeight, node.getBoundingClientRect().top + scrolled(node)]);
  let seen = key();
  const timer = setInterval(() => {
    if (!node.isConnected || key() === seen) return;
    seen = key();
    changed();
  }, 250);
  return () => clearInterval(timer);
}

export function scrolled(node) {
  return node ? node.scrollTop + scrolled(node.parentElement) : 0;
}

export function padded(low, high, share = 0.05) {
  const margin = high > low ? high * share - low * share : Math.abs(high) * share || 1;
  return [low - margin, high + margin];
}
