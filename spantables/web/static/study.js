// Edits go to the program one by one, and it answers with the work and the form.
// All that is typed in a field in one go is one step. Each of its keys is applied to the work as it was
// before that step, so a value that was typed and then erased leaves no trace.

import { complain } from "./cards.js";
import { morph } from "./morph.js";
import { post } from "./server.js";
import { keep, keepSteps, state, steps } from "./state.js";

const MOST_STEPS = 100;
const PAUSE = 2000; // ms without a key, after which a valid value is a step of its own
const FORM_AFTER = 250; // ms without a key, after which the form catches up with the view
const frame = document.getElementById("frame");
const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);
let typing = null; // the field, the name of the step, and the time of the last key
let isSent = false; // whether the first of the edits is on its way
let sending = null;
let stopWaiting = () => {};

// The last answer: whether the study is valid, a name for its file, and the digest of its text.
export const study = Object.assign(new EventTarget(), { valid: false, file: "study.toml", digest: "" });
const announce = (name, detail) => study.dispatchEvent(new CustomEvent(name, { detail }));

export function endStep() {
  typing = null;
}

function stepOf({ path, typed }) {
  const goesOn = typed && typing?.path === path && !(study.valid && Date.now() - typing.at > PAUSE);
  typing = typed ? { path, step: goesOn ? typing.step : crypto.randomUUID(), at: Date.now() } : null;
  return typing?.step;
}

export function edit(wanted) {
  const change = { ...wanted, step: stepOf(wanted) };
  const last = state.edits.at(-1);
  if (change.step && last?.step === change.step && state.edits.length > isSent) state.edits.pop();
  else if (!change.step && !["undo", "redo"].includes(change.do) && same(last, change)) return; // clicked twice
  state.edits.push(change);
  keep();
  announce("changing");
  stopWaiting();
  settled();
}

document.addEventListener("focusout", () => stopWaiting());

// The study was saved or exported. That holds for all of its states, and Undo does not take it back.
export function markSaved(marks) {
  for (const work of [state.work, ...steps.past, ...steps.future]) {
    if (work.identity === state.work.identity) Object.assign(work, marks);
  }
  keepSteps();
  edit({ do: "redraw" });
}

// Resolves once the work holds every edit, or the program has failed to answer.
export function settled() {
  if (!sending && (state.edits.length || !frame.hasAttribute("data-drawn"))) {
    frame.toggleAttribute("data-sending", true);
    sending = send().finally(() => {
      sending = null;
      frame.removeAttribute("data-sending");
    });
  }
  return sending;
}

const continues = (change) => Boolean(change.step) && change.step === state.step;

function request(change) {
  const own = { undo: steps.past.at(-1), redo: steps.future.at(-1), redraw: state.work };
  if (change.do in own) return { ...(own[change.do] ?? state.work), edits: [] };
  return { ...(continues(change) ? steps.past.at(-1) ?? state.work : state.work), edits: [change] };
}

// The view that follows a value that is being typed. The program starts on it without waiting to be asked.
function shownAfter(change) {
  return change.typed && study.valid && state.tab !== "inputs" && state.edits.length === 1 ? { view: state.tab, picks: state.picks } : null;
}

// Ends at the next edit, when the focus moves, or when the typing pauses.
function pause() {
  return new Promise((done) => setTimeout((stopWaiting = done), FORM_AFTER));
}

async function send() {
  let undrawn = null; // the last edit, if its answer left the form out so that the view comes sooner
  do {
    isSent = state.edits.length > 0;
    const change = state.edits[0] ?? { ...undrawn, do: "redraw" };
    const isNew = isSent || !undrawn;
    let answer = null;
    try {
      answer = await post("edit", { ...request(change), language: navigator.language, shown: shownAfter(change) });
    } catch (error) {
      complain(error);
      if (error.message === "unreachable") return void (isSent = false); // they wait for the next run
      // The form goes back to what the study holds.
      if (change.do !== "redraw") state.edits.splice(1, 0, { do: "redraw" });
    }
    if (isSent) state.edits.shift();
    isSent = false;
    if (answer) accept(answer, change);
    keep();
    // First, so that the program computes the table while the browser draws the form.
    if (isNew && frame.hasAttribute("data-drawn")) announce("changed");
    undrawn = answer && !answer.html ? change : null;
    if (answer?.html) draw(answer, change);
    else if (undrawn && !state.edits.length) await pause();
  } while (state.edits.length || undrawn);
}

function accept(answer, change) {
  const { past, future } = steps;
  if (change.do === "undo" || change.do === "redo") {
    const [from, to] = change.do === "undo" ? [past, future] : [future, past];
    if (from.pop()) to.push(state.work);
    state.step = null;
  } else if (change.do !== "redraw" && state.work.study) {
    const before = (continues(change) && past.pop()) || state.work;
    const isStep = !same(before, answer.work);
    if (isStep) past.push(before);
    if (isStep) future.length = 0;
    past.splice(0, past.length - MOST_STEPS);
    state.step = isStep ? change.step : null;
  }
  if (answer.work.identity !== state.work.identity) state.picks = {};
  state.work = answer.work;
  Object.assign(state.picks, answer.picks);
  Object.assign(state.jobs, answer.started);
  state.tab = answer.tab ?? state.tab;
  if (answer.html) Object.assign(study, { valid: answer.valid, file: answer.file, digest: answer.digest });
  keepSteps();
}

function draw(answer, change) {
  const groups = new Set([...frame.querySelectorAll("details")].map((group) => group.id));
  morph(frame, answer.html, (control) => {
    const isTypedIn = change.typed && control === document.activeElement && control.name === change.path;
    return isTypedIn || state.edits.some((waiting) => waiting.path === control.name);
  });
  frame.toggleAttribute("data-drawn", true);
  if (change.do === "add") {
    [...frame.querySelectorAll("details")].find((group) => !groups.has(group.id))?.setAttribute("open", "");
  }
  document.getElementById("undo").setAttribute("aria-disabled", !steps.past.length);
  document.getElementById("redo").setAttribute("aria-disabled", !steps.future.length);
  const root = document.documentElement;
  if (root.lang !== answer.language) root.lang = answer.language; // setting it restyles the whole page
  document.title = `${answer.title} · spantables`;
  for (const [name, colour] of Object.entries(answer.colours)) root.style.setProperty(`--${name}`, colour);
  announce("drawn", answer);
}
