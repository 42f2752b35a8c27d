// The cards at the foot of the window: progress, and what went wrong.

import { Trouble } from "./server.js";

const tray = document.createElement("div");
tray.id = "tray";
tray.setAttribute("role", "status");

function card(name) {
  const element = document.getElementById(name).content.firstElementChild.cloneNode(true);
  // An open dialog covers, and disables, all that is outside it.
  (document.querySelector("dialog[open]") ?? document.body).append(tray);
  tray.append(element);
  return element;
}

document.addEventListener("close", () => document.body.append(tray), true);

export function tell(html) {
  if (!html.trim() || [...tray.children].some((other) => other.told === html)) return;
  const element = card("told");
  element.told = element.firstElementChild.innerHTML = html;
  element.querySelector(":scope > button").onclick = () => element.remove();
}

export function dismiss() {
  for (const element of [...tray.children]) if (element.told) element.remove();
}

export function complain(error) {
  if (!(error instanceof Trouble)) throw error;
  const words = document.getElementById(error.message);
  if (words) tell(words.innerHTML);
  else document.querySelector(".starting").textContent = "spantables: reload the page. Recarregue a página.";
}

// Runs a job. A card with its progress appears if it is long, or at once with `atOnce`.
export async function watched(job, { atOnce = false, onCancel = () => {} } = {}) {
  let element = null;
  function show({ stage = "", done, total }) {
    element ??= card("busy");
    const words = document.getElementById(`stage-${stage}`).content.textContent;
    element.querySelector("b").textContent = job.label;
    element.querySelector("span > span").textContent = words.replace("{done}", done).replace("{total}", total);
    const bar = element.querySelector("progress");
    if (total) bar.value = done / total;
    else bar.removeAttribute("value");
    element.querySelector("button").onclick = () => {
      job.cancel();
      element.remove();
      onCancel();
    };
  }
  if (atOnce) show({});
  try {
    return await job.answer(show);
  } catch (error) {
    complain(error);
    return null;
  } finally {
    element?.remove();
  }
}
