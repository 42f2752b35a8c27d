// What a reload must not lose. Each tab has its own, and a new tab starts from the last one that was changed.

const KEY = "spantables";
const HISTORY = "spantables history";

function stored(key) {
  try {
    return JSON.parse(sessionStorage.getItem(key) ?? localStorage.getItem(key));
  } catch {
    return null;
  }
}

// False if the storage is off or full. The page works without it.
function store(key, ofThisTab, ofNewTabs = ofThisTab) {
  try {
    sessionStorage.setItem(key, JSON.stringify(ofThisTab));
    localStorage.setItem(key, JSON.stringify(ofNewTabs));
    return true;
  } catch {
    return false;
  }
}

const { study = "", ...found } = stored(KEY) ?? {}; // release 0.2.0 kept the study alone

// `work` is the program's own record (see work.py), and `edits` are those that it does not yet hold.
// `step` names the run of typing that made the last change. `jobs` are those that are running.
export const state = { work: { study }, edits: [], step: null, picks: {}, tab: "tables", jobs: {}, ...found };
// The work as it was before each step, and after each step that was undone.
export const steps = { past: [], future: [], ...stored(HISTORY) };

export function keep() {
  const write = () => store(KEY, state, { work: state.work, edits: state.edits });
  if (!write() && store(HISTORY, {})) write();
}

export function keepSteps() {
  // In a full storage, the oldest steps last only until the next reload.
  for (let count = Math.max(steps.past.length, steps.future.length, 1); count >= 1; count >>= 1) {
    if (store(HISTORY, { past: steps.past.slice(-count), future: steps.future.slice(-count) })) return;
  }
  store(HISTORY, {});
}
