// The curl command that makes the same call.

import { el } from "./dom.js";
import { currentKey } from "./key.js";

const LONGEST_ARGUMENT = 20_000;
const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

function command({ path, json, form }) {
  const words = [`curl -s ${quoted(new URL(path, document.baseURI).href)}`];
  if (currentKey()) words.push('-H "Authorization: Bearer $FRACTILE_KEY"');
  for (const [name, value] of form ?? []) {
    words.push(
      value instanceof File
        ? `-F ${quoted(`${name}=@${JSON.stringify(value.name)}`)}`
        : `--form-string ${quoted(`${name}=${value}`)}`,
    );
  }
  if (json) {
    const body = JSON.stringify(json);
    const data = body.length > LONGEST_ARGUMENT ? `@- <<'JSON'\n${body}\nJSON` : quoted(body);
    words.push("-H 'Content-Type: application/json'", `-d ${data}`);
  }
  return words.join(" \\\n  ");
}

export function curlPanel(call) {
  const summary = el("summary", {}, "The same call with curl");
  const note = "Run it in the file's folder. Save pasted text under that name first.";
  const text = el("pre", { tabindex: 0 }, command(call));
  return el("details", {}, summary, text, call.form ? el("p", { class: "hint" }, note) : null);
}
