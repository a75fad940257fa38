// Requests to the routes of app/server.py. Addresses are relative, so they work under any base path.
import { download } from "./dom.js";

let tab = "";

/** Takes the random name under which the server keeps this tab's visitor. @param {string} name */
export function nameTab(name) {
  tab = name;
}

/** Throws an error that can be shown, unless the answer is a success. @param {string} path @param {RequestInit} [options] */
export async function ask(path, options) {
  const response = await fetch(`api/${path}`, { ...options, cache: "no-store", headers: { "Depthviz-Tab": tab } }).catch(() => null);
  if (!response) throw new Error("The server does not answer.");
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/** Saves a file that the page offers. @param {string} file */
export async function saveOffered(file) {
  const response = await ask(`downloads/${encodeURIComponent(file)}`);
  download(await response.blob(), file);
}
