// Each answer in words. The large number is the predictive value wherever there is one.

import { el } from "./dom.js";
import { counted, duration, inUnit, number, probability } from "./format.js";

const megapascals = inUnit("MPa");
const hint = (text) => el("p", { class: "hint" }, text);
const headline = (value, words) =>
  el("p", { class: "headline" }, el("strong", {}, value), ` ${words}`);
const verdict = (text, met) => el("p", { class: met ? "verdict" : "verdict unmet" }, text);
const notLasting = () => verdict("This does not cover your lasting load. Go by the life.", false);
const level = (request) => `${number(100 * request.confidence)}% bounds`;
const isUncertain = ({ predictive, low, high }) => [predictive, low, high].some((v) => v !== null);

function estimate(found, say, request) {
  if (!isUncertain(found)) {
    const caution =
      "This makes no allowance for the coupons' uncertainty, and so understates small risks.";
    return [headline(say(found.best_fit), "by the best fit alone"), el("p", {}, caution)];
  }
  const { predictive, low, high } = found;
  const outside =
    predictive !== null && (predictive < (low ?? 0) || predictive > (high ?? Infinity));
  return [
    headline(say(found.predictive), "predictive, allowing for the coupons' uncertainty"),
    hint(
      `${level(request)}: ${say(found.low)} to ${say(found.high)}. ` +
        `The best fit alone gives ${say(found.best_fit)}; do not design to that.`,
    ),
    outside &&
      hint(
        "The predictive value lies beyond the bounds, as it can with few coupons: " +
          "unlikely laws carry much of the risk.",
      ),
  ];
}

function lasting({ service_time_s: time }) {
  return time
    ? `For ${duration(time)} under load.`
    : "For a brief load, without slow crack growth.";
}

export function fitSummary({ request, result }) {
  const span = ({ low, high }, say) => `${say(low)} to ${high === null ? "no limit" : say(high)}`;
  const { modulus, characteristic_strength_mpa: strength } = result.bounds;
  const test = result.goodness_of_fit;
  return [
    headline(
      number(result.modulus, 3),
      `Weibull modulus; ${level(request)} ${span(modulus, (m) => number(m, 3))}`,
    ),
    headline(
      megapascals(result.characteristic_strength_mpa),
      `characteristic strength; ${span(strength, megapascals)}`,
    ),
    hint(
      `${counted(result.failure_count, "break")}, by maximum likelihood after ASTM C1239.` +
        (result.unbiasing_factor ? ` Unbiased from a raw ${number(result.raw_modulus, 3)}.` : "") +
        (test ? ` Goodness of fit: p = ${number(test.p_value, 3)}.` : ""),
    ),
  ];
}

export const riskSummary =
  (target, leftOut) =>
  ({ request, result }) => {
    const risk = result.failure_probability;
    const brief = request.service_time_s ? "" : " for a brief load";
    const limit = `the acceptable ${probability(target)}${brief}`;
    const met = (risk.predictive ?? risk.best_fit) <= target;
    const unproven = met && !isUncertain(risk);
    return [
      ...estimate(risk, probability, request),
      leftOut && notLasting(),
      unproven
        ? verdict(`The best fit is within ${limit}, but the true risk may not be.`, false)
        : !(leftOut && met) && verdict(`This is ${met ? "within" : "above"} ${limit}.`, met),
      hint(`${lasting(request)} The peak stress is ${megapascals(result.max_stress_mpa)}.`),
    ];
  };

export const thicknessSummary =
  (leftOut) =>
  ({ request, result }) => [
    ...estimate(result.thickness_mm, inUnit("mm"), request),
    leftOut && notLasting(),
    hint(
      `${lasting(request)} The failure probability is ${probability(request.failure_probability)}.`,
    ),
  ];

export const designStrengthSummary =
  (stress) =>
  ({ request, result }) => {
    const found = result.estimate;
    const allowed = isUncertain(found) ? found.predictive : found.best_fit;
    const met = allowed !== null && stress <= allowed;
    // Bending stress goes as one over the thickness squared.
    const needed = allowed && request.part.thickness_mm * Math.sqrt(stress / allowed);
    return [
      ...estimate(found, megapascals, request),
      verdict(
        `The window's ${megapascals(stress)} is ${met ? "within" : "above"} this.`,
        met && isUncertain(found),
      ),
      hint(
        lasting(request) +
          (needed ? ` It needs about ${number(needed, 3)} mm; enter a thickness to check it.` : ""),
      ),
    ];
  };

export function lifeSummary({ request, result }) {
  const share = probability(request.failure_probability);
  return [
    ...estimate(result.estimate ?? result.lifetime_s, duration, request),
    hint(`Until the failure probability reaches ${share}. The crack growth law is taken as exact.`),
  ];
}
