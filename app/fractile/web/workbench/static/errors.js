// Refusals, shown beside the field at fault.

import { el } from "./dom.js";

let errorCount = 0;

export class Problem extends Error {
  /** `faults` are {field, message}, with each field a dotted path into the request. */
  constructor(detail, faults = []) {
    super(detail);
    this.faults = faults.length ? faults : [{ field: null, message: detail }];
  }

  static at(field, message) {
    return new Problem(message, [{ field, message }]);
  }
}

export const errorText = (message) => el("p", { class: "error", role: "alert" }, message);

export function clearErrors(scope) {
  for (const error of scope.querySelectorAll(".error")) error.remove();
  for (const field of scope.querySelectorAll("[aria-invalid]")) {
    field.removeAttribute("aria-invalid");
    field.removeAttribute("aria-describedby");
  }
}

export function showFieldError(field, message) {
  const error = errorText(message);
  error.id = `error-${++errorCount}`;
  field.setAttribute("aria-invalid", "true");
  field.setAttribute("aria-describedby", error.id);
  (field.closest("label") ?? field).append(error);
  field.closest("details")?.setAttribute("open", "");
}

/** Each fault goes to the first of the forms that has its field, or else beneath the first form. */
export function showProblem(problem, ...forms) {
  let first = null;
  for (const { field: path, message } of problem.faults ?? [{ message: problem.message }]) {
    const field = forms.map((form) => fieldFor(form, path)).find(Boolean);
    if (field) showFieldError(field, message);
    else forms[0].append(errorText(message));
    first ??= field;
  }
  (first?.querySelector("input, textarea") ?? first)?.focus();
}

/** The field that the path names, or the nearest that encloses it. */
function fieldFor(form, path) {
  const fields = [...form.elements].filter((field) => !field.closest("[hidden]"));
  for (const steps = path?.split(".") ?? []; steps.length; steps.pop()) {
    const name = steps.join(".");
    const found = fields.find((field) => field.name === name || field.dataset.field === name);
    if (found) return found;
  }
  return null;
}
