// One page of the table of all rows. The server sorts and filters.
import { button, el, setText } from "../core/dom.js";
import { whole } from "../core/numbers.js";
import { Menu } from "./menus.js";
import { STATUSES } from "./painting.js";

/** @import { News, Payload, Send, SentColumn, SentListing } from "./types.js" */

const FILTER_HELP = "Such as 0, <290, 1..5, >another column, empty, or some text. A comma means or. Press Enter.";

export class Table {
  #scroller = el("div", { class: "dv-table" });
  #filtered = new Menu("Column to filter by", () => this.#filter.value && this.#narrow());
  #filter = el("input", { type: "search", placeholder: "<290, 1..5, >column, text", "aria-label": "Filter", title: FILTER_HELP });
  #pickAll = button("", () => this.send("pickListed"));
  #count = el("span", { class: "dv-soft dv-count" });
  #turns = [
    button("‹", () => this.#turn(-1), { "aria-label": "Previous rows" }),
    button("›", () => this.#turn(1), { "aria-label": "Next rows" }),
  ];
  /** @type {?SentListing} */
  #listing = null;
  #place = ""; // what was last scrolled to

  /** @param {Send} send */
  constructor(send) {
    this.send = send;
    this.#filter.addEventListener("input", () => this.#filter.value || this.#narrow());
    this.#filter.addEventListener("keydown", ({ key }) => key === "Enter" && this.#filter.blur());
    this.#filter.addEventListener("change", () => this.#narrow());
    const line = el("div", { class: "dv-line" }, "Filter", this.#filtered.node, this.#filter, this.#pickAll, this.#count, this.#turns);
    this.root = el("section", { class: "dv-panel dv-rows", "aria-label": "The table" }, line, this.#scroller);
  }

  /** @param {number} way */
  #turn(way) {
    if (this.#listing) this.send("turn", { start: this.#listing.start + way * this.#listing.size });
  }

  #narrow() {
    this.send("filter", { key: this.#filtered.key, typed: this.#filter.value });
  }

  /** @param {Payload} payload @param {News} news */
  update({ listing, choices, picked }, { isNew }) {
    const { start, count, rows, size } = listing;
    if (isNew) this.#filter.value = listing.filter;
    this.#filtered.offer(choices, isNew ? listing.filtered : (this.#filtered.key ?? listing.filtered));
    setText(this.#count, count ? `${whole(start + 1)} to ${whole(start + rows.length)} of ${whole(count)}` : "No row");
    setText(this.#pickAll, `Pick all ${whole(count)}`);
    this.#pickAll.hidden = !listing.filter || !count;
    this.#turns[0].disabled = !start;
    this.#turns[1].disabled = start + size >= count;
    if (JSON.stringify(listing) !== JSON.stringify(this.#listing)) this.#fill(listing);
    this.#listing = listing;
    this.#scrollTo(listing, picked.row);
  }

  /** @param {SentListing} listing */
  #fill(listing) {
    const focused = this.#scroller.querySelector(":focus")?.getAttribute("data-name");
    const heads = listing.columns.map((column) => this.#head(column, listing));
    heads.splice(1, 0, el("th", { scope: "col" }, "status"));
    const rows = listing.rows.map((_, position) => this.#row(listing, position));
    this.#scroller.replaceChildren(el("table", {}, el("thead", {}, el("tr", {}, heads)), el("tbody", {}, rows)));
    [...this.#scroller.querySelectorAll("button")].find((node) => node.dataset.name === focused)?.focus({ preventScroll: true });
  }

  /** @param {SentColumn} column @param {SentListing} listing */
  #head({ key, name }, { sort, isFalling }) {
    /** @type {Record<string, string>} */
    const sorted = key === sort ? { "aria-sort": isFalling ? "descending" : "ascending" } : {};
    const sorter = button(name, () => this.send("sort", { key }), { title: `Sort by ${name}`, "data-name": `column ${key}` });
    return el("th", { scope: "col", ...sorted }, sorter);
  }

  /** @param {SentListing} listing @param {number} position */
  #row({ columns, rows, statuses, isPicked, suspect }, position) {
    const row = rows[position];
    const cells = columns.slice(1).map(({ key, cells: texts, old }) => {
      const wasEdited = old[position] !== undefined;
      const cell = el("td", { title: wasEdited ? `Was ${old[position]}` : texts[position] }, texts[position]);
      cell.classList.toggle("dv-edited", wasEdited);
      cell.classList.toggle("dv-doubted", isPicked[position] && key === suspect);
      return cell;
    });
    const number = button(String(row + 1), () => {}, { "aria-label": `Pick row ${row + 1}`, "data-name": `row ${row}` });
    const status = STATUSES[statuses[position]].name;
    const onclick = (/** @type {MouseEvent} */ event) => this.send("pick", { row, how: wayOfPicking(event) });
    /** @type {Record<string, string>} */
    const current = isPicked[position] ? { "aria-current": "true" } : {};
    return el("tr", { onclick, "data-status": status, ...current }, el("td", {}, number), el("td", {}, status !== "ordinary" && status), cells);
  }

  /** The picked row and its doubted cell come into view, unless they are there. @param {SentListing} listing @param {number} row */
  #scrollTo({ start, sort, isFalling, filter, suspect }, row) {
    const place = JSON.stringify([start, sort, isFalling, filter, suspect, row]);
    if (place === this.#place) return;
    this.#place = place;
    const scroller = this.#scroller;
    const line = scroller.querySelector(`[data-name="row ${row}"]`)?.closest("tr");
    const cell = [...(line?.cells ?? [])].find((node) => node.matches(".dv-doubted"));
    const top = (line?.offsetTop ?? 0) - scroller.scrollTop;
    if (!line) scroller.scrollTop = 0;
    else if (top < line.offsetHeight || top + line.offsetHeight > scroller.clientHeight) scroller.scrollTop += top - scroller.clientHeight / 2;
    const left = cell ? cell.offsetLeft - scroller.scrollLeft : 0;
    if (cell && (left < cell.offsetWidth || left + cell.offsetWidth > scroller.clientWidth)) scroller.scrollLeft += left - scroller.clientWidth / 2;
  }
}

/** @param {MouseEvent} event */
function wayOfPicking({ shiftKey, ctrlKey, metaKey }) {
  if (shiftKey) return "range";
  return ctrlKey || metaKey ? "toggle" : "only";
}
