// Numbers, written as the plots and the report write them.

export const YEAR_S = 365.25 * 86400;
const TIME_UNITS = [
  ["year", YEAR_S],
  ["day", 86400],
  ["hour", 3600],
  ["minute", 60],
];
const MISSING = "not available";

export function number(value, digits = 4) {
  if (value === null || value === undefined) return MISSING;
  const [mantissa, exponent] = value
    .toExponential(digits - 1)
    .split("e")
    .map(Number);
  if (exponent > -4 && exponent < 6) {
    return value.toLocaleString("en", { maximumSignificantDigits: digits });
  }
  const power = `10${String(exponent).replace(/./g, (sign) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[sign] ?? "⁻")}`;
  return mantissa === 1 ? power : `${mantissa} × ${power}`;
}

export const probability = (value) => number(value, 3);
export const inUnit = (unit) => (value) => (value === null ? MISSING : `${number(value)} ${unit}`);
export const cell = (value, digits) => (value === null ? null : number(value, digits));
export const counted = (count, noun) =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export function duration(seconds) {
  if (seconds === null) return MISSING;
  const [unit, length] = TIME_UNITS.find(([, length]) => seconds >= length) ?? ["second", 1];
  const count = number(seconds / length, 3);
  return `${count} ${unit}${count === "1" ? "" : "s"}`;
}
