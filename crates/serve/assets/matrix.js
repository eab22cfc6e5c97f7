// The keyboard in the matrix. Tab reaches one of its controls, and the arrow keys reach the rest.

export const CONTROLS = ".matrix :is(button, input)";
/** @type {Record<string, {down: number, right: number} | undefined>} */
const STEPS = {
  ArrowUp: { down: -1, right: 0 },
  ArrowDown: { down: 1, right: 0 },
  ArrowLeft: { down: 0, right: -1 },
  ArrowRight: { down: 0, right: 1 },
};

/** The id of the control that Tab reaches. */
let entry = "";

/** @param {string} [id] */
export function markEntry(id = entry) {
  entry = id;
  document.querySelector(`${CONTROLS}[tabindex="0"]`)?.setAttribute("tabindex", "-1");
  (document.getElementById(entry) ?? document.querySelector(".matrix button"))?.setAttribute("tabindex", "0");
}

/** @param {HTMLElement} from @param {KeyboardEvent} event */
export function move(from, event) {
  const step = STEPS[event.key];
  if (!step) return;
  event.preventDefault();
  const rows = [...document.querySelectorAll(".matrix tbody tr")].map((row) => [
    ...row.querySelectorAll("button, input"),
  ]);
  const y = rows.findIndex((row) => row.includes(from));
  const next = rows[y + step.down]?.[rows[y].indexOf(from) + step.right];
  if (next instanceof HTMLElement) next.focus();
}
