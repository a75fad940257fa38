import assert from "node:assert/strict";
import { test } from "node:test";

// Just enough of a browser for the address bar.
const events = new EventTarget();
Object.assign(globalThis, {
  window: globalThis,
  parent: globalThis,
  addEventListener: (...given) => events.addEventListener(...given),
  document: { querySelector: () => null },
  MutationObserver: class {
    disconnect() {}
  },
  location: new URL("http://localhost/"),
  history: { state: null, replaceState: (state, _, url = location.href) => enter(url, state) },
});

const { Address } = await import("../../depthviz/web/widgets/address.js");

function enter(url, state) {
  globalThis.location = new URL(url, "http://localhost/");
  globalThis.history.state = state;
}

test("Back is reported although the server has not yet answered Forward, and no late answer changes the address", () => {
  const reports = [];
  const address = new Address(null, (_, report) => reports.push(report));
  const answer = (page, query, heard) => address.update({ tab: "a", page, query, heard });
  answer("", { n: "50" });
  for (const url of ["compare?n=60", "?n=50"]) {
    enter(url, { hasSettings: true });
    events.dispatchEvent(new Event("popstate"));
  }
  assert.deepEqual(reports.map(({ query }) => query), ["n=60", "n=50"]);
  answer("", { n: "60" }, reports[0].at);
  answer("compare", { n: "60" }, reports[1].at);
  assert.equal(location.search, "?n=50");
  answer("", { n: "70" }, reports[1].at);
  assert.equal(location.search, "?n=70");
  address.destroy();
});
