// Files in and out.

import { complain, dismiss, tell, watched } from "./cards.js";
import { Job, post, upload } from "./server.js";
import { state } from "./state.js";
import { edit, markSaved, settled, study } from "./study.js";
import { sheet } from "./views.js";

const byId = (id) => document.getElementById(id);
const running = new Set(); // the downloads, each as the text of its request
let existing = null; // the file that the user was asked about
let waiting = null; // the edit that would put unsaved work away
let goesOnAfterSaving = false;

function give(name, href) {
  Object.assign(document.createElement("a"), { download: name, href }).click();
}

// False, with a card that says so, if the program did not take the last edits.
async function holdsEveryEdit() {
  await settled();
  if (state.edits.length) tell(byId("not_exported").innerHTML);
  return !state.edits.length;
}

async function fetchFile(body, label) {
  const request = JSON.stringify(body);
  if (running.has(request)) return;
  running.add(request);
  const job = new Job("download", body, label);
  const answer = await watched(job, { atOnce: true });
  running.delete(request);
  if (answer?.name) give(answer.name, job.file);
  if (answer) tell(answer.html);
}

export async function download(name, label) {
  dismiss();
  if (!(await holdsEveryEdit())) return;
  const { study, asked } = state.work;
  fetchFile({ study, asked, download: name, picks: name === "sheet" ? { ...sheet } : {} }, label);
}

export function resumeDownloads() {
  for (const { kind, body, label } of Object.values(state.jobs)) if (kind === "download") fetchFile(body, label);
}

export async function downloadStudy() {
  if (!(await holdsEveryEdit())) return;
  const address = URL.createObjectURL(new Blob([state.work.study]));
  give(study.file, address);
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
  markSaved({ saved: study.digest });
}

export async function receive(input) {
  const chosen = [...input.files];
  input.value = ""; // so that the same file, once corrected, can be chosen again
  const files = [];
  try {
    for (const file of chosen) files.push(await upload(file));
  } catch (error) {
    return complain(error);
  }
  if (files.length) edit({ ...JSON.parse(input.dataset.upload), file: files[0], files });
}

study.addEventListener("drawn", ({ detail: { consent } }) => {
  if (!consent) return;
  waiting = consent;
  byId("consent-dialog").showModal();
});

export function goOn() {
  document.querySelector("dialog[open]").close();
  edit({ ...waiting, sure: true });
}

export async function offerToSave({ goesOn }) {
  await settled();
  goesOnAfterSaving = goesOn;
  byId("consent-dialog").close();
  byId("save-name").value = study.file;
  byId("save-message").textContent = "";
  byId("save-over").hidden = true;
  byId("save-dialog").showModal();
}

export async function save({ replace }) {
  await settled();
  const body = { ...state.work, name: byId("save-name").value, replace: replace ? existing : null };
  const failure = (error) => ({ message: byId(error.message).content.textContent });
  const answer = state.edits.length ? failure(new Error("unreachable")) : await post("save", body).catch(failure);
  existing = answer.exists;
  byId("save-message").textContent = answer.message;
  if (replace) byId("save-new").focus();
  byId("save-over").hidden = !existing;
  if (!answer.saved) return;
  markSaved({ file: answer.file, saved: answer.saved });
  if (goesOnAfterSaving) goOn();
}
