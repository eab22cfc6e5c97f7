// Requests to the server. While one is slow, the page shows its progress and offers to cancel it.

import { part } from "./parts.js";

/** @typedef {{task: string, done: number, total: number | null} | null} Progress */

const PATIENCE_MS = 400;

/** What each open request is doing, the latest last. @type {Set<{words: string}>} */
const pending = new Set();
let isWatching = false;
/** Rises with each cancellation, so that a request can tell that it was the planner's doing. */
export let cancellations = 0;

/** @param {Progress} progress */
function showProgress(progress) {
  const words = [...pending].at(-1)?.words;
  const meter = /** @type {HTMLProgressElement} */ (part("meter"));
  if (progress?.total) meter.value = progress.done / progress.total;
  else meter.removeAttribute("value");
  const total = progress?.total ? ` of ${progress.total.toLocaleString("en")}` : "";
  const count = progress ? `: ${progress.done.toLocaleString("en")}${total} ${progress.task}` : "…";
  part("task").textContent = words + count;
  part("progress").hidden = !words;
}

/** @returns {Promise<void>} */
async function watch() {
  isWatching = true;
  while (pending.size) {
    await new Promise((resolve) => setTimeout(resolve, PATIENCE_MS));
    if (!pending.size) break;
    const response = await fetch("/progress").catch(() => null);
    showProgress(response?.ok ? await response.json() : null);
  }
  isWatching = false;
}

/** @param {string} words What it does. @param {string} path @param {RequestInit} [options] @returns {Promise<Response>} */
export async function request(words, path, options) {
  const work = { words };
  pending.add(work);
  if (!isWatching) watch();
  const response = await fetch(path, options).catch(() => null);
  pending.delete(work);
  if (!pending.size) part("progress").hidden = true;
  if (!response) throw new Error("qualcap does not answer; start qualcap serve again, and reload this page");
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/** @param {string} words @param {string} path @param {unknown} content @returns {Promise<Response>} */
export function post(words, path, content) {
  const headers = { "content-type": "application/json" };
  return request(words, path, { method: "POST", headers, body: JSON.stringify(content) });
}

/** Stops whatever is slow enough to be shown. */
export function cancel() {
  if (part("progress").hidden) return;
  cancellations += 1;
  fetch("/cancel", { method: "POST" });
}
