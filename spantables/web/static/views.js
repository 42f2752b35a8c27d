// The results beside the form, and the calculation sheet.

import { watched } from "./cards.js";
import { oneStopPerTable } from "./keyboard.js";
import { morph } from "./morph.js";
import { Job } from "./server.js";
import { keep, state } from "./state.js";
import { settled, study } from "./study.js";

const NARROW = matchMedia("(max-width: 899px)");
const PHONE = 600; // px
const BLUR_AFTER = 450; // ms; sooner, the table would flicker at every key
const byId = (id) => document.getElementById(id);
const jobs = {}; // by the id of the element that each will fill
export const sheet = {}; // the cell, and any load that was typed for it

// Marks what is shown as out of date. The answer that is on its way is no longer wanted.
function outdate(id) {
  jobs[id]?.cancel();
  const element = byId(id);
  if (!element) return;
  element.setAttribute("aria-busy", "true");
  element.blurring ??= setTimeout(() => element.toggleAttribute("data-stale", true), BLUR_AFTER);
}

async function fill(id, view, picks) {
  outdate(id);
  const element = byId(id);
  if (element.shows !== view) element.replaceChildren();
  element.shows = view;
  const job = (jobs[id] = new Job("view", { ...state.work, aside: {}, view, picks: { ...picks } }, byId(`tab-${view}`)?.textContent ?? ""));
  const onCancel = () => (element.innerHTML = byId("cancelled").innerHTML);
  const answer = study.valid && (await watched(job, { onCancel }));
  if (jobs[id] !== job || state.edits.length) return;
  element.removeAttribute("aria-busy");
  if (answer) morph(element, answer.html);
  if (answer || element.querySelector("#again")) {
    element.blurring = clearTimeout(element.blurring);
    element.removeAttribute("data-stale");
  }
  oneStopPerTable(element);
}

export function showView() {
  state.picks.narrow = innerWidth < PHONE;
  if (state.edits.length) outdate("view");
  else if (state.tab !== "inputs") fill("view", state.tab, state.picks);
  Job.cancelStale();
}

export function pick(values) {
  Object.assign(state.picks, values);
  keep();
  showView();
}

function drawTabs() {
  if (!byId(`tab-${state.tab}`) || (state.tab === "inputs" && !NARROW.matches)) state.tab = "tables";
  for (const tab of document.querySelectorAll("[role=tab]")) {
    tab.setAttribute("aria-selected", tab.dataset.tab === state.tab);
    tab.tabIndex = tab.dataset.tab === state.tab ? 0 : -1;
  }
  for (const bar of document.querySelectorAll("[data-of]")) bar.hidden = bar.dataset.of !== state.tab;
  byId("panel").setAttribute("aria-labelledby", `tab-${state.tab}`);
  document.body.dataset.tab = state.tab;
}

export function chooseTab(name) {
  state.tab = name;
  drawTabs();
  keep();
  showView();
}

export async function showSheet(values) {
  Object.assign(sheet, values);
  if (values.cell) {
    byId("sheet").replaceChildren();
    byId("sheet-load").value = sheet.sheet_load = "";
    if (!byId("sheet-dialog").open) byId("sheet-dialog").showModal();
  }
  await settled();
  await fill("sheet", "sheet", sheet);
  byId("sheet-load").placeholder = byId("sheet-paper")?.dataset.load ?? "";
}

study.addEventListener("changing", () => outdate("view"));
study.addEventListener("changed", showView);
study.addEventListener("drawn", ({ detail }) => {
  drawTabs();
  if (detail.tab) byId(`tab-${state.tab}`).focus();
  if (byId("view").shows !== state.tab) showView(); // the first time, or if its tab has gone
});
NARROW.addEventListener("change", () => state.tab === "inputs" && chooseTab("tables"));
