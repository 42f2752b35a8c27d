// Edits go to the program in order, and it answers with the study and the form.
// Those that are made meanwhile wait, and go together.

import { complain } from "./cards.js";
import { morph } from "./morph.js";
import { post } from "./server.js";
import { keep, state } from "./state.js";

const MOST_UNDONE = 100;
const frame = document.getElementById("frame");
const earlier = [];
let lastPath = null;
let sent = 0; // how many of the edits are on their way
let sending = null;

// The last answer: whether the study is valid, and a name for its file.
export const study = Object.assign(new EventTarget(), { valid: false, file: "study.toml" });

export function edit(change) {
  const last = state.edits.length > sent && state.edits.at(-1);
  if (change.typed && last.typed && last.path === change.path) state.edits.pop();
  state.edits.push(change);
  keep();
  study.dispatchEvent(new Event("changing"));
  settled();
}

export function undo() {
  edit({ do: "undo" });
}

// Resolves once the study holds every edit.
export function settled() {
  if (!sending && (state.edits.length || !frame.hasAttribute("data-drawn"))) {
    sending = send().finally(() => (sending = null));
  }
  return sending;
}

async function send() {
  do {
    // These two are the browser's own, and go alone.
    const own = state.edits.findIndex((change) => ["undo", "redraw"].includes(change.do));
    const edits = own < 0 ? [...state.edits] : state.edits.slice(0, own);
    const text = (state.edits[0]?.do === "undo" && earlier.pop()) || state.study;
    sent = own === 0 ? 1 : edits.length;
    let answer = null;
    try {
      answer = await post("edit", { study: text, edits, language: navigator.language });
    } catch (error) {
      complain(error);
      if (error.message === "unreachable") return void (sent = 0); // they wait for the next run
      // The form goes back to what the study holds.
      if (edits.length) state.edits.splice(sent, 0, { do: "redraw" });
    }
    state.edits.splice(0, sent);
    sent = 0;
    if (answer) accept(answer, edits);
    keep();
    // First, so that the program computes the table while the browser draws the form.
    if (frame.hasAttribute("data-drawn")) study.dispatchEvent(new Event("changed"));
    if (answer) draw(answer, edits);
  } while (state.edits.length);
}

function accept(answer, edits) {
  // All that is typed in one field, in one go, is one step.
  const path = edits.length && edits.every((change) => change.typed && change.path === edits[0].path) ? edits[0].path : null;
  if (edits.length && state.study && answer.study !== state.study && !(path && path === lastPath)) {
    earlier.push(state.study);
    earlier.splice(0, earlier.length - MOST_UNDONE);
  }
  lastPath = path;
  state.study = answer.study;
  Object.assign(study, { valid: answer.valid, file: answer.file });
}

function draw(answer, edits) {
  const keepsFocused = edits.every((change) => change.do === "set") && edits.length > 0;
  const groups = new Set([...frame.querySelectorAll("details")].map((group) => group.id));
  morph(frame, answer.html, (control) => {
    const isTypedIn = keepsFocused && control === document.activeElement && control.matches("[type=text], textarea");
    return isTypedIn || state.edits.some((change) => change.path === control.name);
  });
  frame.toggleAttribute("data-drawn", true);
  if (edits.at(-1)?.do === "add") {
    [...frame.querySelectorAll("details")].find((group) => !groups.has(group.id))?.setAttribute("open", "");
  }
  document.getElementById("undo").setAttribute("aria-disabled", !earlier.length);
  const root = document.documentElement;
  if (root.lang !== answer.language) root.lang = answer.language; // setting it restyles the whole page
  document.title = `${answer.title} · spantables`;
  for (const [name, colour] of Object.entries(answer.colours)) root.style.setProperty(`--${name}`, colour);
  study.dispatchEvent(new Event("drawn"));
}
