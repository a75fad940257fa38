// In Present, a speaker's remote steps through a page of cards.
import { isPresenting, onRemote } from "../core/dom.js";

const NEAR = 8; // pixels; a card that is so near the top is the one on show

export class Slides {
  #listening = new AbortController();

  constructor(parent) {
    onRemote(parent, (way) => isPresenting(parent) && step(parent.closest('[data-testid="stMain"]'), way), this.#listening.signal);
  }

  update() {}

  destroy() {
    this.#listening.abort();
  }
}

function step(page, way) {
  const covered = document.querySelector('[data-testid="stHeader"]').offsetHeight;
  const cards = [...page.querySelectorAll('[class*="st-key-card-"]')];
  const stops = [0, ...cards.map((card) => page.scrollTop + card.getBoundingClientRect().top - covered), page.scrollHeight];
  const ahead = stops.filter((stop) => way * (stop - page.scrollTop) > NEAR);
  page.scrollTop = ahead.at(way > 0 ? 0 : -1) ?? page.scrollTop;
  return true;
}
