// Where a strength comes from. A source is {name, materialId, form, notices}.
// One that is `unsized` has coupons of unknown geometry.

import { fetchJson } from "./api.js";

const OWN_DIMENSIONS = ["thickness_mm", "width_mm", "diameter_mm"];

export function setSource(set) {
  const heat = set.temperature_c === null ? "" : `, ${set.temperature_c} °C`;
  const name = (set.name ?? set.id) + (set.name?.includes("°C") ? "" : heat);
  return {
    name,
    materialId: set.material_id,
    form: { kind: "parameter_set", id: set.id },
    notices: [],
  };
}

export function campaignSource({ id, revision, name, geometry, material_id: materialId }) {
  const form = { kind: "campaign", id, revision };
  return { name, materialId, unsized: !geometry, form, notices: [] };
}

/** Coupons that a dry run read. They become a campaign when their first answer is stored. */
export function unstoredSource(campaign, upload, onStored) {
  const kept = campaign.specimens.filter((one) => one.status !== "excluded");
  const broken = kept.filter((one) => one.status === "valid");
  const origins = new Set(broken.map((one) => one.origin?.trim().toLowerCase()).filter(Boolean));
  let storing = null;
  const source = {
    name: campaign.name,
    materialId: campaign.material_id,
    unsized: !campaign.geometry,
    stressRate: campaign.stress_rate_mpa_per_s,
    // Bare strengths carry no origins, so the request has to say what a campaign would imply.
    mixed: origins.size > 1,
    form: {
      kind: "specimens",
      strengths_mpa: kept.map((one) => one.strength_mpa),
      ...(broken.length < kept.length && {
        censored: kept.map((one) => one.status === "censored"),
      }),
      ...(campaign.geometry && { geometry: withoutNulls(campaign.geometry) }),
      ...(campaign.inert !== null && { inert: campaign.inert }),
    },
    notices: noticesOf(kept, origins, campaign.geometry),
    async beforeStoring() {
      storing ??= fetchJson({ path: "v1/imports", form: upload }).then(
        ({ campaigns: [stored] }) => {
          Object.assign(source, campaignSource(stored), { mixed: false });
          onStored(stored);
        },
        (problem) => {
          storing = null;
          throw problem;
        },
      );
      await storing;
    },
  };
  return source;
}

/** What a stored campaign would be warned of, and bare strengths cannot be. */
function noticesOf(specimens, origins, geometry) {
  const isOdd = (one, name) => one[name] && Math.abs(one[name] / geometry?.[name] - 1) > 0.1;
  const oddSizes = specimens.some((one) => OWN_DIMENSIONS.some((name) => isOdd(one, name)));
  return [
    origins.size > 1 && {
      code: "mixed_origins",
      message:
        `The breaks have several origins (${[...origins].slice(0, 10).join(", ")}) and are fitted ` +
        "as one population. The plot marks each origin once the fit is stored.",
    },
    oddSizes && {
      code: "mixed_sizes",
      message: "Some specimens are over 10% off the test's dimensions, which the fit uses for all.",
    },
  ].filter(Boolean);
}

/** The source as the `strength` of a request. */
export const strengthOf = (source) => ({ ...source.form, ...(source.mixed && { unbias: false }) });

const withoutNulls = (object) =>
  Object.fromEntries(Object.entries(object).filter(([, v]) => v !== null));
