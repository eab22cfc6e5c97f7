// What is on the screen. Changes go to the server one at a time, in the order they were made.

import { markEntry } from "./matrix.js";
import { part, say, swap } from "./parts.js";
import { cancellations, request } from "./requests.js";

/**
 * @typedef {{revision: number, opened: number, views: string, proof: string, can_undo: boolean, edited: boolean,
 *   opening: string | null, can_review: boolean}} PageState
 */

const STUDY_PARTS = ["actions", "outages", "curve"];
const STOPPED = `<section id="actions" class="panel"><h2>Best actions</h2><p>The search was cancelled.</p>
  <button id="resume">Search again</button></section><section id="outages" hidden></section><section id="curve" hidden></section>`;

/** @type {PageState | undefined} */
export let shown;
/** The revision whose studies are on the page. */
let studied = -1;
/** Pending while a button is held: to redraw then would lose the click. @type {Promise<unknown>} */
let released = Promise.resolve();
/** @type {Promise<void>} */
export let queue = Promise.resolve();

/** @param {unknown} error */
export const complain = (error) => say(/** @type {Error} */ (error).message);

export function holdUntilReleased() {
  released = new Promise((resolve) => {
    for (const end of ["pointerup", "pointercancel", "contextmenu"]) {
      addEventListener(end, () => setTimeout(resolve), { once: true });
    }
  });
}

/** @returns {Promise<void>} */
export async function study() {
  const [wanted, cancelledBefore] = [shown?.revision, cancellations];
  if (studied === wanted || !shown?.views || shown.opening) return;
  for (const id of STUDY_PARTS) part(id).ariaBusy = "true";
  const response = await request("Looking for the best actions", `/studies?revision=${wanted}`);
  const html = await response.text();
  await Promise.all([queue, released]);
  if (shown.revision !== wanted) return;
  // Another tab has changed the state, or has only interrupted the work.
  if (response.status === 205) return update(() => request("Solving", "/screen"));
  if (!html) return cancellations === cancelledBefore ? study() : swap(STOPPED);
  swap(html);
  markEntry();
  studied = wanted;
}

/** @param {PageState} state @param {Element} [sender] */
function draw(state, sender) {
  const isAnotherPage = state.opened !== shown?.opened || !state.opening !== !shown.opening;
  if (state.opened !== shown?.opened) {
    studied = -1;
    for (const id of STUDY_PARTS) part(id).replaceChildren();
  }
  shown = state;
  part("dashboard").hidden = part("tools").hidden = Boolean(state.opening);
  swap(state.opening ?? `<section id="opening"></section>${state.views}${state.proof}`, sender);
  part("undo").ariaDisabled = String(!state.can_undo);
  part("reset").ariaDisabled = String(!state.edited);
  part("review").hidden = !state.can_review;
  part("spoken").textContent = document.querySelector("h1")?.textContent ?? "";
  markEntry();
  if (!isAnotherPage) return;
  scrollTo(0, 0);
  document.getElementById("opening-title")?.focus();
  document.querySelector(".heat .picked")?.scrollIntoView({ block: "nearest", inline: "center" });
}

/** @param {() => Promise<Response>} send @param {Element} [sender] */
export function update(send, sender) {
  queue = queue.then(async () => {
    part("verdict").ariaBusy = "true";
    try {
      const state = await (await send()).json();
      await released;
      draw(state, sender);
      say("");
    } catch (error) {
      // What was typed goes, and what the server has comes back.
      if (sender instanceof HTMLInputElement)
        [sender.value, sender.checked] = [sender.defaultValue, sender.defaultChecked];
      complain(error);
    }
    part("verdict").ariaBusy = "false";
    study().catch(complain);
  });
}
