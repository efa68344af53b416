// An analysis's plots. They are fetched and shown as blobs, since an <img> cannot send a key.

import { fetchBlob } from "./api.js";
import { el, saveFile } from "./dom.js";
import { errorText } from "./errors.js";

/** `views` maps each view's name in the API to its title. */
export function plotPanel({ id, kind, request }, views) {
  const figure = el("figure");
  const buttons = Object.entries(views).map(([view, title]) =>
    el("button", { type: "button", class: "small", value: view, onclick: () => show(view) }, title),
  );
  let current = null;

  function fetchPlot(format) {
    const query = new URLSearchParams({ format, view: current });
    const stored = { path: `v1/analyses/${id}/plot?${query}` };
    return fetchBlob(id ? stored : { path: `v1/analyses/plot?${query}`, json: { kind, request } });
  }

  async function show(view) {
    current = view;
    for (const button of buttons) button.ariaPressed = String(button.value === view);
    if (!figure.firstChild) figure.append(el("p", { class: "hint" }, "Drawing…"));
    const shown = await fetchPlot("svg").then(
      (blob) => el("img", { src: URL.createObjectURL(blob), alt: views[view] }),
      (problem) => errorText(problem.message),
    );
    if (view !== current) return;
    URL.revokeObjectURL(figure.firstChild.src ?? "");
    figure.replaceChildren(shown);
  }

  function saveButton(format) {
    const onclick = () =>
      fetchPlot(format).then(
        (blob) => saveFile(blob, `${kind}-${current}.${format}`),
        (problem) => figure.append(errorText(problem.message)),
      );
    const attributes = {
      type: "button",
      class: "small",
      "aria-label": `Save the plot as ${format}`,
    };
    return el("button", { ...attributes, onclick }, format.toUpperCase());
  }

  show(buttons[0].value);
  const formats = ["svg", "png", "pdf"].map(saveButton);
  const saving = el("span", { class: "saving" }, el("span", { class: "hint" }, "Save as"), formats);
  return el(
    "div",
    {},
    el("div", { class: "row" }, buttons.length > 1 ? buttons : [], saving),
    figure,
  );
}
