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
// The browser names it, so that it can be cancelled before the program has said anything.
export class Job {
  #address = `jobs/${crypto.randomUUID()}`;
  #cancelled = false;
  #running = false;

  async answer(kind, body, onProgress) {
    this.#running = true;
    let state = await post(`${this.#address}/${kind}`, body);
    while (state.running && !this.#cancelled) {
      onProgress(state);
      state = await request(this.#address);
    }
    if (state.running) this.cancel();
    this.#running = false;
    return this.#cancelled || state.cancelled ? null : state;
  }

  cancel() {
    this.#cancelled = true;
    if (this.#running) request(this.#address, { method: "DELETE" }).catch(() => {});
  }
}
