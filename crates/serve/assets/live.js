// The live page. The server draws everything; this sends it actions, swaps in its HTML and keeps the keyboard's place.

/** @typedef {{revision: number, opened: number, views: string, proof: string, can_undo: boolean, edited: boolean}} PageState */

/** @param {string} id @returns {HTMLElement} */
const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

const CONTROLS = ".matrix :is(button, input)";

/** @type {PageState | undefined} */
let shown;
/** The revision whose studies are on the page. */
let studied = -1;
/** The matrix control that Tab reaches; the arrow keys reach the rest. */
let entry = "";
/** A field that is removed while it is being typed in reports a change, which nobody asked for. */
let swapping = false;
/** Pending while a button is held: to redraw then would lose the click. @type {Promise<unknown>} */
let released = Promise.resolve();
/** Actions go one at a time, in the order they were made. @type {Promise<void>} */
let queue = Promise.resolve();

/** @param {string} text */
function say(text) {
  part("message").textContent = text;
  part("message").hidden = !text;
}

/** @param {string} path @param {RequestInit} [options] @returns {Promise<Response>} */
async function request(path, options) {
  const response = await fetch(path, options).catch(() => {
    throw new Error("qualcap does not answer; start qualcap serve again, and reload this page");
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/**
 * Replaces a part, and gives back the focus, its place on the screen, and any text that is still being typed.
 * @param {string} id @param {string} html @param {Element} [sender]
 */
function swap(id, html, sender) {
  const [holder, focused] = [part(id), document.activeElement];
  const scrolled = holder.querySelector(".scroll")?.scrollLeft ?? 0;
  const inside = focused && holder.contains(focused) ? focused : null;
  const height = inside?.getBoundingClientRect().top ?? 0;
  swapping = true;
  holder.innerHTML = html;
  swapping = false;
  holder.querySelector(".scroll")?.scrollTo(scrolled, 0);
  const heir = inside && (document.getElementById(inside.id) ?? part("undo"));
  heir?.focus({ preventScroll: true });
  if (heir && heir.id === inside.id) scrollBy(0, heir.getBoundingClientRect().top - height);
  if (inside instanceof HTMLInputElement && heir instanceof HTMLInputElement && heir.type !== "checkbox") {
    const unsent = inside.type === "search" || (inside !== sender && inside.value !== inside.defaultValue);
    if (unsent) heir.value = inside.value;
    heir.setSelectionRange(inside.selectionStart, inside.selectionEnd);
  }
}

/** @returns {Promise<void>} */
async function study() {
  const wanted = shown?.revision ?? 0;
  if (studied === wanted) return;
  part("studies").ariaBusy = "true";
  const response = await request(`/studies?revision=${wanted}`);
  const html = await response.text();
  await Promise.all([queue, released]);
  if (shown?.revision !== wanted) return;
  // Another tab has changed the state, or has only interrupted the work.
  if (response.status === 205) return update(() => request("/screen"));
  if (!html) return study();
  swap("studies", html);
  [studied, part("studies").ariaBusy] = [wanted, "false"];
}

/** @param {PageState} state @param {Element} [sender] */
function draw(state, sender) {
  shown = state;
  swap("views", state.views, sender);
  swap("proof", state.proof);
  part("undo").ariaDisabled = String(!state.can_undo);
  part("reset").ariaDisabled = String(!state.edited);
  part("spoken").textContent = document.querySelector("h1")?.textContent ?? "";
  const first = document.getElementById(entry) ?? document.querySelector(".matrix button");
  first?.setAttribute("tabindex", "0");
}

/** @param {() => Promise<Response>} send @param {Element} [sender] */
function update(send, sender) {
  queue = queue.then(async () => {
    part("views").ariaBusy = "true";
    try {
      const state = await (await send()).json();
      await released;
      draw(state, sender);
      say("");
    } catch (error) {
      if (shown) draw(shown, sender);
      say(/** @type {Error} */ (error).message);
    }
    part("views").ariaBusy = "false";
    study().catch((/** @type {Error} */ error) => say(error.message));
  });
}

/** @param {HTMLElement} control */
function act(control) {
  if (!control.isConnected || control.ariaDisabled === "true" || control.closest("#studies[aria-busy=true]")) return;
  const action = JSON.parse(control.dataset.action ?? "{}");
  if (control instanceof HTMLInputElement) action.value = control.value;
  const body = JSON.stringify({ opened: shown?.opened, action });
  update(() => request("/act", { method: "POST", headers: { "content-type": "application/json" }, body }), control);
}

/** @param {string} name */
async function download(name) {
  await queue;
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await (await request(`/download/${name}`)).blob());
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}

/** @param {HTMLInputElement} chooser */
function upload(chooser) {
  const file = chooser.files?.[0];
  if (!file || !chooser.form) return;
  const query = new URLSearchParams([...new FormData(chooser.form)].map(([key, value]) => [key, String(value)]));
  query.set("name", file.name);
  update(() => request(`/open?${query}`, { method: "POST", body: file }));
  // So that the same file can be chosen again, once it is mended.
  chooser.value = "";
  closeMenus();
}

/** @param {Element | null} [except] */
function closeMenus(except) {
  for (const menu of document.querySelectorAll("details")) if (menu !== except) menu.open = false;
}

/** The next control of the matrix in a direction. @param {Element} from @param {number} down @param {number} right */
function neighbour(from, down, right) {
  const rows = [...document.querySelectorAll(".matrix tbody tr")].map((row) => [
    ...row.querySelectorAll("button, input"),
  ]);
  const y = rows.findIndex((row) => row.includes(from));
  // Rows are aligned at their ends, since the row of switches has no demand.
  const fromEnd = rows[y].length - rows[y].indexOf(from) - right;
  const row = rows[y + down] ?? [];
  return /** @type {HTMLElement | undefined} */ (row[row.length - fromEnd]);
}

document.addEventListener("pointerdown", ({ target }) => {
  if (!(target instanceof Element && target.closest("main [data-action]"))) return;
  released = new Promise((resolve) => {
    for (const end of ["pointerup", "pointercancel", "contextmenu"])
      addEventListener(end, () => setTimeout(resolve), { once: true });
  });
});

document.addEventListener("click", ({ target }) => {
  if (!(target instanceof Element)) return;
  const button = target.closest("button");
  closeMenus(button ? null : target.closest("details"));
  if (button?.dataset.action) act(button);
  if (button?.dataset.download)
    download(button.dataset.download).catch((/** @type {Error} */ error) => say(error.message));
});

document.addEventListener("change", ({ target }) => {
  if (!(target instanceof HTMLInputElement)) return;
  if (target.type === "file") upload(target);
  else if (target.dataset.action && target.type !== "search" && !swapping) act(target);
});

document.addEventListener("input", ({ target }) => {
  if (target instanceof HTMLInputElement && target.type === "search") act(target);
});

document.addEventListener("submit", (event) => event.preventDefault());

document.addEventListener("focusin", ({ target }) => {
  if (!(target instanceof HTMLElement) || !target.matches(CONTROLS)) return;
  document.querySelector(`${CONTROLS}[tabindex="0"]`)?.setAttribute("tabindex", "-1");
  [entry, target.tabIndex] = [target.id, 0];
});

document.addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (!(target instanceof HTMLElement)) return;
  const text = target instanceof HTMLInputElement && target.selectionStart !== null ? target : null;
  if (key === "Escape") {
    closeMenus();
    say("");
  } else if ((event.ctrlKey || event.metaKey) && key === "z" && (!text || text.value === text.defaultValue)) {
    event.preventDefault();
    act(part("undo"));
  } else if (target.matches(CONTROLS)) {
    const step = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[key];
    const movesCaret =
      text && (key === "ArrowLeft" || (key === "ArrowRight" && text.selectionStart !== text.value.length));
    if (!step || movesCaret) return;
    event.preventDefault();
    const next = neighbour(target, step[0], step[1]);
    next?.focus();
    if (next instanceof HTMLInputElement) next.select();
  }
});

update(() => request("/screen"));
