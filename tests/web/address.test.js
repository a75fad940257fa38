import assert from "node:assert/strict";
import { test } from "node:test";
import { Address } from "../../depthviz/web/widgets/address.js";

// Just enough of a browser for the address bar.
const events = new EventTarget();
Object.assign(globalThis, {
  window: globalThis,
  addEventListener: (...given) => events.addEventListener(...given),
  document: { querySelector: () => null },
  MutationObserver: class {
    disconnect() {}
  },
  location: new URL("http://localhost/"),
  history: { state: null, replaceState: () => {} },
});

function goTo(entry) {
  globalThis.history.state = { depthvizEntry: entry };
  events.dispatchEvent(new Event("popstate"));
}

test("Back is reported although the server has not yet answered Forward", () => {
  const reported = [];
  const address = new Address(null, (_, { entry }) => reported.push(entry));
  address.update({ query: {}, entry: "lesson", knowsTab: true });
  goTo("demo");
  goTo("lesson");
  address.destroy();
  assert.deepEqual(reported, ["demo", "lesson"]);
});
