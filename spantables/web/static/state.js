// What a reload must not lose: the study, the edits that it does not yet hold, and the views' own controls.
// Each tab has its own, and a new tab starts from the last one that was changed.

const KEY = "spantables";

function stored() {
  try {
    return JSON.parse(sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY));
  } catch {
    return null;
  }
}

export const state = { study: "", edits: [], asked: {}, tab: "tables", ...stored() };

export function keep() {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(state));
    // Uploads end with the program's run.
    localStorage.setItem(KEY, JSON.stringify({ study: state.study, edits: state.edits }));
  } catch {
    // Storage is off or full. The page works without it.
  }
}
