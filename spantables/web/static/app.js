// Joins the page's controls to what they do.

import { download, downloadStudy, goOn, offerToSave, receive, resumeDownloads, save } from "./files.js";
import { edit, endStep, settled, study } from "./study.js";
import { chooseTab, pick, showSheet, showView } from "./views.js";

const byId = (id) => document.getElementById(id);
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

function valueOf(control) {
  const chips = control.closest(".chips");
  if (chips) return [...chips.querySelectorAll(":checked")].map((box) => box.value);
  return control.type === "checkbox" && !control.checked ? "" : control.value;
}

function filterInputs() {
  const words = plain(byId("search").value).split(/\s+/).filter(Boolean);
  for (const field of document.querySelectorAll("#topics .field")) {
    field.hidden = !words.every((word) => plain(field.dataset.words).includes(word));
  }
  for (const group of document.querySelectorAll("#topics .group")) {
    group.hidden = words.length > 0 && !group.querySelector(".field:not([hidden])");
    if (words.length || group.wasSearched) group.open = words.length > 0;
    group.wasSearched = words.length > 0;
  }
}

function goTo(target) {
  if (!target) return;
  document.querySelector("dialog[open]")?.close();
  const tab = target.closest("[data-of]")?.dataset.of ?? (byId("inputs").offsetParent ? null : "inputs");
  if (tab) chooseTab(tab);
  byId("search").value = "";
  filterInputs();
  for (let group = target; (group = group.closest("details")); group = group.parentElement) group.open = true;
  (target.querySelector("summary, input, select, textarea") ?? target).focus();
}

const ON_CLICK = {
  "[data-edit]": (button) => edit(JSON.parse(button.dataset.edit)),
  "[role=tab]": (tab) => chooseTab(tab.dataset.tab),
  "[data-cell]": (cell) => cell.closest("[aria-busy], [data-stale]") || showSheet({ cell: JSON.parse(cell.dataset.cell) }),
  "[data-download]": (button) => download(button.dataset.download, button.textContent),
  "button[data-pick]": (button) => pick({ [button.name]: button.value }),
  "[data-go]": (button) => goTo(byId(button.dataset.go)),
  "[data-go-first]": (button) => goTo(document.querySelector(button.dataset.goFirst)),
  "[data-close]": (button) => button.closest("dialog").close(),
  "#download-study": downloadStudy,
  "#again": (button) => (button.closest("dialog") ? showSheet({}) : showView()),
  "#undo, #redo": (button) => edit({ do: button.id }),
  "#save": () => offerToSave({ goesOn: false }),
  "#save-first": () => offerToSave({ goesOn: true }),
  "#go-on": goOn,
  "#save-new": () => save({ replace: false }),
  "#save-over": () => save({ replace: true }),
};
const ON_INPUT = {
  "[data-set]": (control) => {
    const typed = control.matches("[type=text], [type=color], textarea");
    edit({ do: "set", path: control.name, value: valueOf(control), typed });
  },
  "[data-pick]": (control) => pick({ [control.name]: valueOf(control) }),
  "#sheet-load": (control) => showSheet({ sheet_load: control.value }),
  "#search": filterInputs,
  "#save-name": () => (byId("save-over").hidden = true),
};
const ON_CHANGE = { "[type=file]": receive, "[data-set]": endStep };

// A double click acts once, even if its second half falls on what the first half moved there.
function once(event) {
  if (event.detail < 2 || event.target.closest("#undo, #redo") || !event.target.closest("button, summary, label")) return;
  event.preventDefault();
  event.stopImmediatePropagation();
}

// Typing over all of a field's text starts a step.
function beforeTyping({ target: { selectionStart, selectionEnd, value } }) {
  if (value && selectionEnd - selectionStart === value.length) endStep();
}

addEventListener("click", once, true);
document.addEventListener("beforeinput", beforeTyping);
document.addEventListener("focusout", endStep);
for (const [event, actions] of Object.entries({ click: ON_CLICK, input: ON_INPUT, change: ON_CHANGE })) {
  document.addEventListener(event, ({ target }) => {
    for (const [selector, act] of Object.entries(actions)) {
      const element = target.closest(selector);
      if (element) return void act(element);
    }
  });
}
document.addEventListener("keydown", ({ key, target }) => key === "Enter" && target.id === "save-name" && save({ replace: false }));
study.addEventListener("drawn", () => byId("search").value && filterInputs());
study.addEventListener("drawn", resumeDownloads, { once: true });
settled();
