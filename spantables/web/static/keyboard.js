// A table's cells, and the tabs, are each one stop for the Tab key. The arrows move within them.

export function oneStopPerTable(root) {
  for (const table of root.querySelectorAll("table")) {
    const cells = [...table.querySelectorAll(".cell")];
    if (!cells.length) continue;
    const stop = cells.includes(document.activeElement) ? document.activeElement : cells[0];
    for (const cell of cells) if (cell.tabIndex === 0 && cell !== stop) cell.tabIndex = -1;
    stop.tabIndex = 0;
    table.closest(".scrolls")?.removeAttribute("tabindex");
  }
}

function nextCell(cell, key) {
  const { parentElement: row, cellIndex } = cell.closest("td");
  const own = [...row.querySelectorAll(".cell")];
  const under = (other) => other?.cells[cellIndex]?.querySelector(".cell");
  return {
    ArrowLeft: own[own.indexOf(cell) - 1],
    ArrowRight: own[own.indexOf(cell) + 1],
    ArrowUp: under(row.previousElementSibling),
    ArrowDown: under(row.nextElementSibling),
    Home: own[0],
    End: own.at(-1),
  }[key];
}

function nextTab(tab, key) {
  const tabs = [...tab.parentElement.children].filter((other) => other.offsetParent);
  const place = tabs.indexOf(tab);
  return { ArrowLeft: tabs.at(place - 1), ArrowRight: tabs[(place + 1) % tabs.length], Home: tabs[0], End: tabs.at(-1) }[key];
}

function closeMenus(except) {
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (menu.contains(except)) continue;
    if (menu.contains(document.activeElement)) menu.querySelector("summary").focus();
    menu.open = false;
  }
}

document.addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (key === "Escape") closeMenus();
  const next = target.matches(".cell") ? nextCell(target, key) : target.matches("[role=tab]") && nextTab(target, key);
  if (!next) return;
  event.preventDefault();
  next.focus();
  if (next.matches("[role=tab]")) next.click();
  else oneStopPerTable(next.closest(".scrolls"));
});
document.addEventListener("click", ({ target }) => closeMenus(target.closest("button.item") ? null : target));
document.addEventListener("focusin", ({ target }) => closeMenus(target));
document.addEventListener("change", () => closeMenus());
