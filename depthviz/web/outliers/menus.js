// A menu whose choices come from the server.
import { el } from "../core/dom.js";

// A choice made with the mouse hands the keys back to the page.
export function menu(label, changed) {
  let byMouse = false;
  const select = el("select", {
    "aria-label": label,
    title: label,
    onpointerdown: () => {
      byMouse = true;
    },
    onkeydown: () => {
      byMouse = false;
    },
    onchange: () => {
      if (byMouse) select.blur();
      changed(select.value);
    },
  });
  return select;
}

// It is rebuilt only if its choices have changed, which would close it.
export function offer(select, choices, chosen) {
  const named = JSON.stringify(choices);
  if (select.offered !== named) select.replaceChildren(...choices.map(([value, name]) => el("option", { value }, name)));
  select.offered = named;
  select.value = chosen;
}
