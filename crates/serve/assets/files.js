// Files in, by dropping or choosing them, and files out.

import { request } from "./requests.js";
import { queue, update } from "./screen.js";

const WORKBOOK = /\.(xlsx|xlsm|ods)$/i;

/** @param {File[]} files @param {boolean} joins Whether they join those that are being opened. */
export function upload(files, joins) {
  // A layout is read with tables, so it comes after them.
  const isLayout = (/** @type {File} */ file) => Number(/\.ya?ml$/i.test(file.name));
  for (const [at, file] of files.toSorted((a, b) => isLayout(a) - isLayout(b)).entries()) {
    const query = new URLSearchParams({ name: file.name, adds: String(joins || at > 0) });
    update(() => request(`Reading ${file.name}`, `/files?${query}`, { method: "POST", body: file }));
  }
}

/** A table that is dropped on others joins them; a workbook starts anew. @param {DragEvent} event */
export function drop(event) {
  const files = [...(event.dataTransfer?.files ?? [])];
  const isOpening = Boolean(document.querySelector(".conversation"));
  upload(files, isOpening && !files.some((file) => WORKBOOK.test(file.name)));
}

/** @param {string} name @returns {Promise<void>} */
export async function download(name) {
  await queue;
  const response = await request(`Writing ${name}`, `/download/${name}`);
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await response.blob());
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}
