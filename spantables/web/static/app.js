// Joins the page's controls to what they do.

import { download, downloadStudy, offerToSave, readDrawing, receive, save } from "./files.js";
import { state } from "./state.js";
import { edit, settled, study, undo } from "./study.js";
import { ask, chooseTab, showSheet, showView } from "./views.js";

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

function goTo(id) {
  if (!byId("inputs").offsetParent) chooseTab("inputs");
  byId("search").value = "";
  filterInputs();
  const target = byId(id);
  for (let group = target; (group = group.closest("details")); group = group.parentElement) group.open = true;
  (target.querySelector("summary, input") ?? target).focus();
}

function change(button) {
  const wanted = JSON.parse(button.dataset.edit);
  if (!button.closest("#view")) return edit(wanted);
  edit({ ...state.asked, ...wanted });
  chooseTab("tables");
  byId("tab-tables").focus();
}

const ON_CLICK = {
  "[data-edit]": change,
  "[role=tab]": (tab) => chooseTab(tab.dataset.tab),
  "[data-cell]": (cell) => cell.closest("[aria-busy], [data-stale]") || showSheet({ cell: JSON.parse(cell.dataset.cell) }),
  "[data-asks]": (button) => ask(JSON.parse(button.dataset.asks)),
  "[data-download]": (button) => download(button.dataset.download),
  "[data-go]": (button) => goTo(button.dataset.go),
  "[data-close]": (button) => button.closest("dialog").close(),
  "#download-study": downloadStudy,
  "#again": (button) => (button.closest("dialog") ? showSheet({}) : showView()),
  "#undo": undo,
  "#save": offerToSave,
  "#save-new": () => save({ replace: false }),
  "#save-over": () => save({ replace: true }),
};
const ON_INPUT = {
  "[data-set]": (control) => {
    const typed = control.matches("[type=text], [type=color], textarea");
    edit({ do: "set", path: control.name, value: valueOf(control), typed });
  },
  "[data-ask]": (control) => ask({ [control.name]: valueOf(control) }),
  "#sheet-load": (control) => showSheet({ sheet_load: control.value }),
  "#search": filterInputs,
  "#save-name": () => (byId("save-over").hidden = true),
};
const ON_CHANGE = { "[type=file]": receive, "[data-drawing]": readDrawing };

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
settled();
