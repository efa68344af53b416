// The access key. It travels in a header alone, never in an address.

import { byId } from "./dom.js";
import { clearErrors, showFieldError } from "./errors.js";

const STORED_AS = "fractile-key";
let asking = null;

export const currentKey = () => sessionStorage.getItem(STORED_AS);

/** Resolves to whether a key was given. Calls that are refused together share one question. */
export function askForKey(refusal) {
  const [dialog, form] = [byId("key-dialog"), byId("key-form")];
  asking ??= new Promise((resolve) => {
    const finish = (given) => {
      asking = null;
      dialog.close();
      resolve(given);
    };
    form.reset();
    clearErrors(form);
    if (refusal) showFieldError(form.elements.key, refusal);
    form.onsubmit = (event) => {
      event.preventDefault();
      sessionStorage.setItem(STORED_AS, form.elements.key.value.trim());
      byId("forget-key").hidden = false;
      finish(true);
    };
    dialog.oncancel = () => finish(false);
    dialog.showModal();
  });
  return asking;
}

export function setUpKey() {
  byId("forget-key").hidden = !currentKey();
  byId("forget-key").addEventListener("click", () => askForKey());
}
