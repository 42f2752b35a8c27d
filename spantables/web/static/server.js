// Requests to the program. The token is part of this script's own address.

import { keep, state } from "./state.js";

const BASE = new URL("..", import.meta.url);
const LARGEST_UPLOAD = 20e6;
const BETWEEN_QUESTIONS = 150; // ms, in which other requests may use the browser's few connections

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
// The browser names it, so that it can be cancelled before the program has said anything, and so that
// a reloaded page, which asks the same again, finds it running.
export class Job {
  static #taken = new Set();
  #cancelled = false;
  #running = false;

  constructor(kind, body, label) {
    const isIt = ([name, job]) => !Job.#taken.has(name) && JSON.stringify(job.body) === JSON.stringify(body);
    Object.assign(this, { kind, body, label });
    this.name = Object.entries(state.jobs).find(isIt)?.[0] ?? crypto.randomUUID();
    Job.#taken.add(this.name);
  }

  get file() {
    return new URL(`jobs/${this.name}/file`, BASE);
  }

  #remember() {
    state.jobs[this.name] = { kind: this.kind, body: this.body, label: this.label };
    keep();
  }

  async answer(onProgress) {
    this.#running = true;
    if (this.kind === "download") this.#remember();
    try {
      let progress = await post(`jobs/${this.name}/${this.kind}`, this.body);
      while (progress.running && !this.#cancelled) {
        if (!state.jobs[this.name]) this.#remember();
        onProgress(progress);
        if (this.kind === "download") await new Promise((done) => setTimeout(done, BETWEEN_QUESTIONS));
        progress = await request(`jobs/${this.name}`);
      }
      if (progress.running) this.cancel();
      return this.#cancelled || progress.cancelled ? null : progress;
    } finally {
      this.#running = false;
      if (!isLeaving) this.#forget();
    }
  }

  #forget() {
    Job.#taken.delete(this.name);
    if (state.jobs[this.name] && delete state.jobs[this.name]) keep();
  }

  cancel() {
    this.#cancelled = true;
    this.#forget();
    if (this.#running) request(`jobs/${this.name}`, { method: "DELETE" }).catch(() => {});
  }

  // The views that are running, from before a reload or a later edit, and that the page no longer wants.
  static cancelStale() {
    for (const [name, { kind }] of Object.entries(state.jobs)) {
      if (kind !== "view" || Job.#taken.has(name)) continue;
      delete state.jobs[name];
      request(`jobs/${name}`, { method: "DELETE" }).catch(() => {});
    }
  }
}

// A reload breaks off the requests, which is no reason to forget their jobs.
let isLeaving = false;
addEventListener("beforeunload", () => {
  isLeaving = true;
  setTimeout(() => (isLeaving = false), 1000);
});
