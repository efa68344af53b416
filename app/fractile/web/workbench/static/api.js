// Calls to the public API. A call is {path, json?, form?}; one with a body is a POST.

import { Problem } from "./errors.js";
import { askForKey, currentKey } from "./key.js";

async function send(call) {
  const key = currentKey();
  const headers = key ? { Authorization: `Bearer ${key}` } : {};
  if (call.json) headers["Content-Type"] = "application/json";
  const body = call.form ?? (call.json && JSON.stringify(call.json));
  const reply = await fetch(call.path, { method: body ? "POST" : "GET", headers, body }).catch(
    () => {
      throw new Problem("The service did not answer, or the file has changed since it was chosen.");
    },
  );
  if (reply.ok) return reply;
  const problem = await reply.json().catch(() => ({}));
  if (reply.status === 401 && (key !== currentKey() || (await askForKey(key && problem.detail)))) {
    return send(call);
  }
  throw new Problem(problem.detail ?? `The service answered ${reply.status}.`, problem.errors);
}

export const fetchJson = async (call) => (await send(call)).json();
export const fetchBlob = async (call) => (await send(call)).blob();

export async function listAll(collection, filters = {}) {
  const items = [];
  const query = new URLSearchParams({ ...filters, limit: 1000 });
  for (;;) {
    const page = await fetchJson({ path: `v1/${collection}?${query}` });
    items.push(...page.items);
    if (!page.next_cursor) return items;
    query.set("cursor", page.next_cursor);
  }
}
