// Requests to the program. The token is part of this script's own address.

const BASE = new URL("..", import.meta.url);
const LARGEST_UPLOAD = 20e6;

// `message` names the <template> that words it.
export class Trouble extends Error {}

async function request(path, options) {
  let response;
  try {
    response = await fetch(new URL(path, BASE), options);
  } catch {
    throw new Trouble("unreachable");
  }
  if (!response.ok) throw new Trouble({ 403: "unreachable", 413: "too_large" }[response.status] ?? "fault");
  return response.json();
}

export function post(path, body) {
  return request(path, { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) });
}

export async function upload(file) {
  if (file.size > LARGEST_UPLOAD) throw new Trouble("too_large");
  const body = await file.arrayBuffer();
  return (await request(`upload?name=${encodeURIComponent(file.name)}`, { method: "POST", body })).file;
}

// Work that may be long. Once it is cancelled, `answer` gives null, whatever arrives later.
export class Job {
  #cancelled = false;
  #name = null;

  async answer(path, body, onProgress) {
    let state = await post(path, body);
    while (state.job) {
      this.#name = state.job;
      if (this.#cancelled) this.cancel();
      else onProgress(state);
      state = this.#cancelled ? {} : await request(`jobs/${state.job}`);
    }
    return this.#cancelled || state.cancelled ? null : state;
  }

  cancel() {
    this.#cancelled = true;
    if (this.#name) request(`jobs/${this.#name}`, { method: "DELETE" }).catch(() => {});
  }
}
