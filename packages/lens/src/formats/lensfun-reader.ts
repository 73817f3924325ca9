import { childText, findAttribute, findChild, findChildren, type XmlElement } from "@ediza/xml";
import { checkOptions } from "../checks.js";
import { LensError } from "../error.js";
import {
  type CameraEntry,
  DATABASE_VERSION,
  DISTORTION_TERMS,
  type LensDatabase,
  type LensEntry,
  type Table,
} from "../lensfun/database.js";
import { type FileContent, invalidFile, type ReadOptions, readText, readXml } from "./source.js";

export const TCA_TERMS = ["vr", "cr", "br", "vb", "cb", "bb"];
export const VIGNETTING_TERMS = ["k1", "k2", "k3"];
export const LENSFUN_TYPES = {
  rectilinear: "rectilinear",
  equidistant: "fisheye",
  equisolid: "equisolid",
  stereographic: "stereographic",
  orthographic: "orthographic",
  thoby: "fisheye_thoby",
} as const;

const NEWEST_LENSFUN_VERSION = 2;
const MAX_BYTES = 32 * 2 ** 20;

/** A database for `findLens` from one or more Lensfun XML files. Of equal lenses, the earlier file's wins. */
export function readLensfun(
  files: FileContent | readonly FileContent[],
  options: ReadOptions = {},
): LensDatabase {
  checkOptions(options, ["encoding", "limits"]);
  const contents: readonly FileContent[] = Array.isArray(files) ? files : [files];
  return toDatabase(contents.map((content) => readXml(readText(content, options, MAX_BYTES))));
}

export function toDatabase(roots: readonly XmlElement[]): LensDatabase {
  for (const root of roots) {
    // Calibration tools print a bare <lens> element, to be pasted into a database.
    if (!/^lens(database)?$/i.test(root.name))
      throw invalidFile(`The root element is <${root.name}>, but a Lensfun file has <lensdatabase>.`);
    const version = Number(findAttribute(root, "version"));
    if (version > NEWEST_LENSFUN_VERSION) {
      throw new LensError(
        "unsupported-version",
        `The Lensfun file has version ${version}; versions up to ${NEWEST_LENSFUN_VERSION} can be read.`,
      );
    }
  }
  const all = (name: string) =>
    roots.flatMap((root) => (root.name.toLowerCase() === name ? [root] : findChildren(root, name)));
  return {
    version: DATABASE_VERSION,
    lenses: all("lens").map((element) => naming(element, toLens)),
    cameras: all("camera").map((element) => naming(element, toCamera)),
    mounts: all("mount").map((element) => ({
      name: namesOf(element, "name")[0] ?? "",
      accepts: textsOf(element, "compat"),
    })),
  };
}

function naming<Entry>(element: XmlElement, read: (element: XmlElement) => Entry): Entry {
  try {
    return read(element);
  } catch (error) {
    if (!(error instanceof LensError)) throw error;
    throw invalidFile(`In the ${element.name} "${childText(element, "model") ?? ""}", ${error.message}`);
  }
}

function toCamera(element: XmlElement): CameraEntry {
  const [variant] = namesOf(element, "variant");
  return {
    ...identityOf(element),
    ...(variant && { variant }),
    mount: childText(element, "mount") ?? "",
    cropFactor: positive("<cropfactor>", childText(element, "cropfactor")),
  };
}

function toLens(element: XmlElement): LensEntry {
  const calibrations = findChildren(element, "calibration");
  const measurements = (name: string) =>
    calibrations
      .flatMap((calibration) => findChildren(calibration, name))
      .filter((row) => modelOf(row) !== "none");
  // Version 2 may describe the sensor on <calibration> instead.
  const sensor = (name: string) => {
    const shared = childText(element, name);
    const values = new Set(calibrations.map((calibration) => findAttribute(calibration, name) ?? shared));
    if (values.size > 1) throw invalidFile(`the calibrations differ in ${name}. Give each its own <lens>.`);
    return [...values][0] ?? shared;
  };
  const identity = identityOf(element);
  const [long, short = "1"] = (sensor("aspect-ratio") ?? "1.5").split(":");
  const aspectRatio = positive("<aspect-ratio>", long) / positive("<aspect-ratio>", short);
  const center = findChild(element, "center");
  const distortion = toDistortion(measurements("distortion"));
  const tca = toTable(measurements("tca"), ["focal"], toTcaTerms);
  const vignetting = toTable(measurements("vignetting"), ["focal", "aperture", "distance"], (row) => {
    requireModel(row, ["pa"]);
    return termsOf(row, VIGNETTING_TERMS);
  });
  const realFocal = toTable(
    [
      ...measurements("real-focal-length"),
      ...measurements("distortion").filter((row) => findAttribute(row, "real-focal")),
    ],
    ["focal"],
    (row) => [positive("real-focal", findAttribute(row, "real-focal"))],
  );
  const projection = toProjection(childText(element, "type")?.toLowerCase() ?? "rectilinear");
  const focalRange = toFocalRange(findChild(element, "focal"), identity.model, [
    distortion?.rows,
    tca,
    vignetting,
  ]);
  return {
    ...identity,
    mounts: textsOf(element, "mount"),
    cropFactor: positive("<cropfactor>", sensor("cropfactor")),
    aspectRatio: Math.max(aspectRatio, 1 / aspectRatio),
    ...(projection !== "rectilinear" && { projection }),
    ...(center && { center: termsOf(center, ["x", "y"]) as [number, number] }),
    ...(focalRange && { focalRange }),
    ...(distortion && { distortion }),
    ...(tca && { tca }),
    ...(vignetting && { vignetting }),
    ...(realFocal && { realFocal }),
  };
}

function identityOf(element: XmlElement) {
  const [model, ...others] = namesOf(element, "model");
  if (!model) throw invalidFile("<model> is missing.");
  // Every built-in lens is displayed as "fixed lens", which identifies none.
  const aliases = others.filter((name) => !name.startsWith("fixed lens"));
  return { maker: namesOf(element, "maker")[0] ?? "", model, ...(aliases.length > 0 && { aliases }) };
}

/** The names without a language first, then the English ones. */
function namesOf(element: XmlElement, tag: string): string[] {
  const inLanguage = (language?: string) =>
    findChildren(element, tag).filter((name) => findAttribute(name, "lang") === language);
  return [...new Set([...inLanguage(), ...inLanguage("en")].map(({ text }) => text))];
}

function textsOf(element: XmlElement, tag: string): string[] {
  return findChildren(element, tag).map(({ text }) => text);
}

function toProjection(type: string): LensEntry["projection"] {
  if (type === "panoramic" || type === "equirectangular") return "other";
  const projections = Object.keys(LENSFUN_TYPES) as (keyof typeof LENSFUN_TYPES)[];
  const projection = projections.find((name) => LENSFUN_TYPES[name] === type);
  if (!projection) throw invalidFile(`<type> is "${type}", which Lensfun does not define.`);
  return projection;
}

/** As in Lensfun: stated, else read from the name, else the span of the measurements. */
function toFocalRange(
  stated: XmlElement | undefined,
  model: string,
  tables: (Table | undefined)[],
): [number, number] | undefined {
  const named = /adapter|reducer|booster|extender|converter|magnifier/i.test(model)
    ? null
    : /(\d+(?:\.\d+)?)(?:-(\d+(?:\.\d+)?))?mm/.exec(model.slice(0, 300));
  const min = findAttribute(stated, "value") ?? findAttribute(stated, "min") ?? named?.[1];
  const max = findAttribute(stated, "value") ?? findAttribute(stated, "max") ?? named?.[2] ?? min;
  if (min !== undefined) return [positive("<focal>", min), positive("<focal>", max)];
  const ends = tables.flatMap((rows) => (rows ? [rows[0]![0]!, rows.at(-1)![0]!] : []));
  return ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : undefined;
}

function toDistortion(rows: XmlElement[]): LensEntry["distortion"] {
  if (!rows[0]) return undefined;
  const model = requireModel(rows[0], ["poly3", "poly5", "ptlens"]);
  // Terms of different models cannot be interpolated, so the first model counts.
  const alike = rows.filter((row) => modelOf(row) === model);
  return { model, rows: toTable(alike, ["focal"], (row) => termsOf(row, DISTORTION_TERMS[model]))! };
}

function toTcaTerms(row: XmlElement): number[] {
  const isLinear = requireModel(row, ["linear", "poly3"]) === "linear";
  return TCA_TERMS.map((term) => {
    if (!term.startsWith("v")) return isLinear ? 0 : finite(term, findAttribute(row, term) ?? "0");
    const name = isLinear ? `k${term[1]}` : term;
    return finite(name, findAttribute(row, name) ?? "1");
  });
}

/** Rows sorted by focal length. As in Lensfun, a later row replaces one with the same settings. */
function toTable(
  rows: XmlElement[],
  settings: string[],
  termsOfRow: (row: XmlElement) => number[],
): Table | undefined {
  const bySettings = new Map<string, number[]>();
  for (const row of rows) {
    const values = settings.map((name) => positive(`${name} of <${row.name}>`, findAttribute(row, name)));
    bySettings.set(`${values}`, [...values, ...termsOfRow(row)]);
  }
  return rows.length > 0 ? [...bySettings.values()].sort((a, b) => a[0]! - b[0]!) : undefined;
}

function modelOf(row: XmlElement): string | undefined {
  return findAttribute(row, "model")?.trim().toLowerCase();
}

function requireModel<Model extends string>(row: XmlElement, known: Model[]): Model {
  const model = known.find((name) => name === modelOf(row));
  if (!model)
    throw invalidFile(
      `<${row.name}> has the model "${modelOf(row) ?? ""}", but must have ${known.join(" or ")}.`,
    );
  return model;
}

function termsOf(row: XmlElement, names: string[]): number[] {
  return names.map((name) => finite(`${name} of <${row.name}>`, findAttribute(row, name) ?? "0"));
}

function finite(what: string, text: string | undefined): number {
  // No figure here is large enough for a thousands separator, so a comma is a decimal one.
  const value = text?.trim() ? Number(text.replace(",", ".")) : Number.NaN;
  if (!Number.isFinite(value))
    throw invalidFile(
      text === undefined ? `${what} is missing.` : `${what} is "${text.slice(0, 40)}", which is no number.`,
    );
  return value || 0;
}

function positive(what: string, text: string | undefined): number {
  const value = finite(what, text);
  if (value <= 0) throw invalidFile(`${what} is ${value}, but must be above 0.`);
  return value;
}
