// Reading forms, and keeping what is shown in step with them.

import { announce, el } from "./dom.js";
import { clearErrors, showProblem } from "./errors.js";

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** The filled and shown fields as one object, nested by the dots in their names. */
export function valuesOf(form) {
  const values = {};
  for (const field of form.elements) {
    const text = field.name && !field.closest("[hidden]") ? field.value.trim() : "";
    if (!text) continue;
    const steps = field.name.split(".");
    const last = steps.pop();
    const numeric = field.inputMode === "decimal" || "number" in field.dataset;
    // What is no number is sent as it was typed, for the service to refuse by name.
    const usable = numeric && NUMBER.test(text) && Number.isFinite(Number(text));
    steps.reduce((node, step) => (node[step] ??= {}), values)[last] = usable ? Number(text) : text;
  }
  return values;
}

/** The place for a form's answers. It says so when they no longer match the inputs. */
export class Output {
  #changes = 0;

  constructor(node) {
    this.node = node;
  }

  outdate() {
    this.#changes += 1;
    if (this.node.querySelector(".card:not(.lasting)") && !this.node.querySelector(".outdated")) {
      const note = "The inputs have changed. These answers are for the earlier ones.";
      this.node.prepend(el("p", { class: "outdated" }, note));
    }
  }

  /** Run `work(add)`, whose first card replaces what was shown. Problems go to the forms. */
  async fill(forms, work) {
    if (forms[0].ariaBusy === "true") return;
    forms[0].ariaBusy = "true";
    forms.forEach(clearErrors);
    announce("Working…");
    const changes = this.#changes;
    let fresh = true;
    const add = (card) => {
      if (fresh) this.node.replaceChildren();
      fresh = false;
      this.node.append(card);
    };
    try {
      await work(add);
      announce("Done. The answers follow the form.");
      if (this.node.getBoundingClientRect().top > innerHeight * 0.7) this.node.scrollIntoView();
    } catch (problem) {
      announce("");
      showProblem(problem, ...forms);
    } finally {
      forms[0].ariaBusy = "false";
      if (changes !== this.#changes) this.outdate();
    }
  }
}

export function onSubmit(form, listener) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    listener(event);
  });
}
