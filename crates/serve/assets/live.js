// The live page. The server draws everything; this turns clicks and keys into its actions.

import { download, drop, upload } from "./files.js";
import { CONTROLS, markEntry, move } from "./matrix.js";
import { isSwapping, part, say } from "./parts.js";
import { cancel, post, request } from "./requests.js";
import { complain, holdUntilReleased, shown, study, update } from "./screen.js";

/** A control's `data-action` changes the dashboard, and its `data-step` goes on with opening files. */
const SENDERS = "[data-action], [data-step]";

/** @param {HTMLElement} control */
function send(control) {
  if (!control.isConnected || control.ariaDisabled === "true" || control.closest("#actions[aria-busy=true]")) return;
  const { action, step } = control.dataset;
  const content = JSON.parse(action ?? step ?? "{}");
  if ("value" in control) content.value = control.value;
  const opened = shown?.opened;
  if (action) update(() => post("Solving", "/act", { opened, action: content }), control);
  else update(() => post("Reading", "/step", content), control);
}

function closeMenu() {
  part("downloads").removeAttribute("open");
}

document.addEventListener("pointerdown", ({ target }) => {
  if (target instanceof Element && target.closest(`main :is(${SENDERS}):not(select)`)) holdUntilReleased();
});

document.addEventListener("click", ({ target }) => {
  if (!(target instanceof Element)) return;
  if (!target.closest("#downloads summary")) closeMenu();
  const control = target.closest("button, td[data-action]");
  if (!(control instanceof HTMLElement)) return;
  if (control.matches(SENDERS)) send(control);
  else if (control.dataset.download) download(control.dataset.download).catch(complain);
  else if (control.dataset.choose) part(control.dataset.choose).click();
  else if (control.id === "cancel") cancel();
  else if (control.id === "resume") study().catch(complain);
});

document.addEventListener("change", ({ target }) => {
  if (target instanceof HTMLInputElement && target.type === "file") {
    upload([...(target.files ?? [])], target.id === "more");
    // So that the same file can be chosen again, once it is mended.
    target.value = "";
  } else if (target instanceof HTMLElement && target.matches(`:is(${SENDERS}):not([type=search])`) && !isSwapping) {
    send(target);
  }
});

document.addEventListener("input", ({ target }) => {
  if (target instanceof HTMLInputElement && target.type === "search") send(target);
});

document.addEventListener("focusin", ({ target }) => {
  if (target instanceof HTMLElement && target.matches(CONTROLS)) markEntry(target.id);
});

document.addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (!(target instanceof HTMLElement)) return;
  const isTyping = target instanceof HTMLInputElement && target.value !== target.defaultValue;
  if (key === "Escape") {
    closeMenu();
    cancel();
    say("");
  } else if ((event.ctrlKey || event.metaKey) && key === "z" && !isTyping && !shown?.opening) {
    event.preventDefault();
    send(part("undo"));
  } else if (target.matches(CONTROLS)) {
    move(target, event);
  }
});

document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dragging");
});

document.addEventListener("dragleave", () => document.body.classList.remove("dragging"));

document.addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  document.body.classList.remove("dragging");
  drop(event);
});

update(() => request("Loading", "/screen"));
