// The exported player.
import { el } from "../core/dom.js";
import { Player } from "./player.js";

/** @param {HTMLElement} main @param {import("./types.js").HostData} data */
export function start(main, data) {
  const host = el("div");
  main.replaceChildren(el("h1", { class: "dv-file-title" }, document.title), host);
  new Player(host, () => {}).update(data);
}
