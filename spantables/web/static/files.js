// Files in and out.

import { complain, dismiss, tell, watched } from "./cards.js";
import { Job, post, upload } from "./server.js";
import { state } from "./state.js";
import { edit, settled, study } from "./study.js";
import { ask, sheet } from "./views.js";

const byId = (id) => document.getElementById(id);
let drawing = null; // the edit of the last DXF, to be tried again with another layer or unit
let existing = null; // the file that the user was asked about

function give(name, content) {
  const link = Object.assign(document.createElement("a"), { download: name, href: URL.createObjectURL(new Blob([content])) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export async function download(file) {
  dismiss();
  await settled();
  if (state.edits.length) return;
  const body = { study: state.study, file, asked: { ...state.asked, ...sheet } };
  const answer = await watched(new Job(), "download", body, { atOnce: true });
  if (!answer) return;
  if (answer.name) give(answer.name, Uint8Array.from(atob(answer.base64), (letter) => letter.charCodeAt(0)));
  tell(answer.html);
}

export async function downloadStudy() {
  await settled();
  give(study.file, state.study);
}

export async function receive(input) {
  const chosen = [...input.files];
  input.value = ""; // so that the same file, once corrected, can be chosen again
  const files = await Promise.all(chosen.map(upload)).catch(complain);
  if (!files?.length) return;
  if (input.dataset.uploadAs) return ask({ [input.dataset.uploadAs]: files });
  const change = { ...JSON.parse(input.dataset.upload), file: files[0] };
  if (change.do !== "drawing") return edit(change);
  drawing = change;
  readDrawing();
}

export function readDrawing() {
  if (drawing) edit({ ...drawing, layer: byId("dxf-layer").value.trim(), unit: byId("dxf-unit").value });
}

export function offerToSave() {
  byId("save-name").value ||= study.file;
  byId("save-message").textContent = "";
  byId("save-over").hidden = true;
  byId("save-dialog").showModal();
}

export async function save({ replace }) {
  await settled();
  const body = { study: state.study, name: byId("save-name").value, replace: replace ? existing : null };
  const answer = await post("save", body).catch(complain);
  if (!answer) return;
  existing = answer.exists;
  byId("save-message").textContent = answer.message;
  if (replace) byId("save-new").focus();
  byId("save-over").hidden = !existing;
}
