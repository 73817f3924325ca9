import { escapeXml } from "@ediza/xml";
import { checkTexts, positive } from "../checks.js";
import { LensError } from "../error.js";
import { pixelsPerMillimetre, sensorRadii } from "../lensfun/build-lens.js";
import { DISTORTION_TERMS } from "../lensfun/database.js";
import type { Lens } from "../model/lens.js";
import { closestGain, fitGain, tidy, withoutRectifying, zoomForUnitEdge, zoomGain } from "./fit-radial.js";
import { LENSFUN_TYPES, TCA_TERMS, VIGNETTING_TERMS } from "./lensfun-reader.js";

/** What a Lensfun entry says beyond the optics. */
export interface LensfunLabels {
  /** They default to "Generic", the lens's name and "Generic". */
  maker?: string;
  model?: string;
  mount?: string;
  /** Of the camera that took the photo. Defaults to 1. */
  cropFactor?: number;
  /** The nominal focal length in millimetres. Defaults to the one that follows from `fx`. */
  focal?: number;
  /** The f-number at which the vignetting holds. A lens with vignetting needs it. */
  aperture?: number;
  /** The focus distance in metres at which the vignetting holds. Defaults to 1000. */
  distance?: number;
}

const POWERS = { poly3: [0, 2], poly5: [0, 2, 4], ptlens: [0, 1, 2, 3] };

export function toLensfunXml(original: Lens, tolerancePixels: number, labels: LensfunLabels): string {
  const lens = withoutRectifying(original);
  const { width, height, tca, vignetting } = lens;
  const { cropFactor = 1, aperture, distance = 1000 } = labels;
  for (const [name, value] of Object.entries({ cropFactor, aperture, distance, focal: labels.focal })) {
    if (value !== undefined) positive(name, value);
  }
  checkTexts(labels, ["maker", "model", "mount"]);
  const sensor = {
    width,
    height,
    cropFactor,
    aspectRatio: Math.max(width, height) / Math.min(width, height),
  };
  const { halfShortSide, halfDiagonal } = sensorRadii(sensor, sensor);
  const distortion = fitDistortion(lens, halfShortSide, tolerancePixels);
  const realFocal = lens.fx && (lens.fx * distortion.centreGain) / pixelsPerMillimetre(sensor);
  const focal = labels.focal ?? (realFocal && Number(realFocal.toPrecision(3)));
  if (!focal)
    throw new LensError(
      "focal-length-unknown",
      "A Lensfun entry needs the focal length. Give focal, in millimetres.",
    );
  if (vignetting && aperture === undefined) {
    throw new LensError(
      "invalid-argument",
      "Lensfun stores vignetting by f-number. Give aperture, or remove the lens's vignetting.",
    );
  }

  const rows = [
    element("distortion", {
      model: distortion.model,
      focal,
      ...named(DISTORTION_TERMS[distortion.model], distortion.terms),
    }),
  ];
  if (realFocal) rows.push(element("real-focal-length", { focal, "real-focal": realFocal }));
  if (tca) {
    const terms = [tca.red, tca.blue].flatMap((channel) =>
      threeTerms("tca", channel, (index) => (halfShortSide / tca.radius) ** index),
    );
    rows.push(element("tca", { model: "poly3", focal, ...named(TCA_TERMS, terms) }));
  }
  if (vignetting) {
    const terms = threeTerms(
      "vignetting",
      vignetting.coefficients,
      (index) => (halfDiagonal / vignetting.radius) ** (2 * index + 2),
    );
    rows.push(
      element("vignetting", {
        model: "pa",
        focal,
        aperture: aperture!,
        distance,
        ...named(VIGNETTING_TERMS, terms),
      }),
    );
  }
  const unit = (Math.min(width, height) - 1) / 2;
  const center = { x: (lens.cx - (width - 1) / 2) / unit, y: (lens.cy - (height - 1) / 2) / unit };
  const texts = {
    maker: labels.maker ?? "Generic",
    model: labels.model || lens.name || "Calibrated lens",
    mount: labels.mount ?? "Generic",
    type: LENSFUN_TYPES[lens.projection ?? "rectilinear"],
    cropfactor: cropFactor,
    "aspect-ratio": tidy(sensor.aspectRatio),
  };
  const lines = [
    ...Object.entries(texts).map(([name, text]) => `<${name}>${escapeXml(`${text}`)}</${name}>`),
    element("focal", { value: focal }),
    ...(center.x !== 0 || center.y !== 0 ? [element("center", center)] : []),
    "<calibration>",
    ...rows.map((row) => `    ${row}`),
    "</calibration>",
  ];
  return `<lensdatabase version="1">\n    <lens>\n${lines.map((line) => `        ${line}\n`).join("")}    </lens>\n</lensdatabase>\n`;
}

/** The Lensfun model that comes closest; a lens that has one already keeps it. */
function fitDistortion(lens: Lens, radius: number, tolerancePixels: number) {
  const missOf = (model: keyof typeof POWERS) => closestGain(lens, radius, POWERS[model]).missPixels;
  const keepsModel = lens.model === "poly3" || lens.model === "poly5" || lens.model === "ptlens";
  const model = keepsModel ? lens.model : missOf("poly5") <= missOf("ptlens") ? "poly5" : "ptlens";
  const gain = fitGain(lens, { format: "Lensfun", radius, powers: POWERS[model], tolerancePixels });
  const zoomed = zoomGain(gain, model === "poly5" ? gain[0]! : zoomForUnitEdge(gain));
  if (zoomed.some(Number.isNaN))
    throw new LensError(
      "not-exportable",
      "Lensfun cannot express a lens that folds over this near its centre.",
    );
  const terms = POWERS[model].slice(1).map((power) => zoomed[power]!);
  return { model, terms: model === "ptlens" ? terms.reverse() : terms, centreGain: gain[0]! };
}

function threeTerms(what: string, terms: readonly number[], factor: (index: number) => number): number[] {
  if (terms.slice(3).some((term) => term !== 0)) {
    throw new LensError(
      "not-exportable",
      `Lensfun holds three ${what} terms, and this lens has ${terms.length}.`,
    );
  }
  return [0, 1, 2].map((index) => (terms[index] ?? 0) * factor(index));
}

function named(names: readonly string[], values: readonly number[]): Record<string, number> {
  return Object.fromEntries(names.map((name, index) => [name, values[index]!]));
}

function element(name: string, attributes: Record<string, string | number>): string {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => `${key}="${typeof value === "number" ? tidy(value) : value}"`,
  );
  return `<${name} ${pairs.join(" ")}/>`;
}
