// How a file was read, so that a wrong column or unit is seen before it becomes an answer.

import { curlPanel } from "./curl.js";
import { el, table, warningList } from "./dom.js";
import { cell, counted, number } from "./format.js";

const MOST_ROWS = 200;
const SEPARATORS = { "\t": "tabs", ",": "commas", ";": "semicolons", " ": "spaces" };
const words = (name) => name.replace(/_(mpa|mm|n)$/, "").replaceAll("_", " ");

function firstOf(items, noun) {
  const all = counted(items.length, noun);
  return items.length > MOST_ROWS ? `The first ${MOST_ROWS} of ${all}` : all;
}

function overview({ file, reading }, specimens) {
  const strengths = Float64Array.from(specimens, (one) => one.strength_mpa).sort();
  const having = (status) => specimens.filter((one) => one.status === status).length;
  const facts = [
    file.name,
    reading.sheet && `sheet ${reading.sheet}`,
    reading.separator && `separated by ${SEPARATORS[reading.separator] ?? reading.separator}`,
    reading.decimal_mark && `decimal ${reading.decimal_mark}`,
    reading.encoding,
  ];
  const range = strengths.length
    ? ` from ${number(strengths[0])} to ${number(strengths.at(-1))} MPa`
    : "";
  const aside = `${having("censored")} censored, ${having("excluded")} excluded`;
  return [
    el("p", {}, el("strong", {}, counted(specimens.length, "specimen")), `${range}; ${aside}.`),
    el("p", { class: "hint" }, facts.filter(Boolean).join(" · ")),
  ];
}

export function readingCard(preview, call) {
  const { columns, skipped_rows: skipped } = preview.reading;
  const { specimens } = preview.campaigns[0];
  const columnRows = columns.map((one) => [
    one.name || `Column ${one.number}`,
    words(one.role),
    one.unit,
  ]);
  const skippedRows = skipped
    .slice(0, MOST_ROWS)
    .map((one) => [one.row, words(one.reason), one.text]);
  const specimenRows = specimens
    .slice(0, MOST_ROWS)
    .map((one) => [one.label, cell(one.strength_mpa, 5), one.origin, one.status, one.reason]);
  return el(
    "article",
    { class: "card", "aria-label": "How it was read" },
    el("h3", {}, "How it was read"),
    overview(preview, specimens),
    warningList(preview.warnings),
    table("Columns", ["Heading", "Used as", "Unit"], columnRows),
    el(
      "details",
      {},
      el("summary", {}, `The specimens, and ${counted(skipped.length, "skipped row")}`),
      skipped.length > 0 &&
        table(firstOf(skipped, "skipped row"), ["Row", "Why", "Text"], skippedRows),
      table(
        firstOf(specimens, "specimen"),
        ["Label", "Strength (MPa)", "Origin", "Status", "Reason"],
        specimenRows,
      ),
    ),
    curlPanel(call),
  );
}
