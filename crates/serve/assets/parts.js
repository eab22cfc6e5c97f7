// Puts the server's HTML in place of the parts with the same ids, and keeps the keyboard's place.

/** A field that is removed while it is being typed in reports a change, which nobody asked for. */
export let isSwapping = false;

/** @param {string} id @returns {HTMLElement} */
export const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {Element} before @param {Element} after */
function replace(before, after) {
  for (const fold of before.querySelectorAll("details")) {
    const heir = after.querySelector(`#${fold.id}`);
    if (heir instanceof HTMLDetailsElement) heir.open = fold.open;
  }
  const scrolled = before.querySelector(".scroll")?.scrollLeft ?? 0;
  isSwapping = true;
  before.replaceWith(after);
  isSwapping = false;
  after.querySelector(".scroll")?.scrollTo(scrolled, 0);
}

/**
 * Gives a field's successor the text that is still being typed, and its caret.
 * @param {HTMLInputElement} field @param {HTMLInputElement} heir @param {Element} [sender]
 */
function carryText(field, heir, sender) {
  const isUnsent = field.type === "search" || (field !== sender && field.value !== field.defaultValue);
  if (isUnsent) heir.value = field.value;
  const isAllSelected = field.selectionStart === 0 && field.selectionEnd === field.value.length;
  if (isAllSelected && field.type !== "search") heir.select();
  else heir.setSelectionRange(field.selectionStart, field.selectionEnd);
}

/** @param {string} html @param {Element} [sender] The control whose action this answers. */
export function swap(html, sender) {
  const focused = document.activeElement;
  const height = focused?.getBoundingClientRect().top ?? 0;
  const template = document.createElement("template");
  template.innerHTML = html;
  for (const after of [...template.content.children]) replace(part(after.id), after);
  if (!focused || focused.isConnected) return;

  const heir = document.getElementById(focused.id);
  (heir ?? document.getElementById("opening-title") ?? part("undo")).focus({ preventScroll: true });
  if (heir) scrollBy(0, heir.getBoundingClientRect().top - height);
  if (focused instanceof HTMLInputElement && heir instanceof HTMLInputElement && heir.type !== "checkbox") {
    carryText(focused, heir, sender);
  }
}

/** @param {string} text An empty one takes the last away. */
export function say(text) {
  part("message").textContent = text;
  part("message").hidden = !text;
}
