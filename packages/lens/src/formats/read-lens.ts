import { checkOptions, oneOf } from "../checks.js";
import { LensError } from "../error.js";
import type { LensDatabase } from "../lensfun/database.js";
import { cropFactorOf, findLens } from "../lensfun/find-lens.js";
import { matchCamera } from "../lensfun/match-camera.js";
import { checkQuery, type LensQuery } from "../lensfun/query.js";
import type { Lens } from "../model/lens.js";
import type { OpenCvModel } from "../model/profile.js";
import { checkCodePage } from "./code-page.js";
import { parseJsonOrYaml } from "./json-or-yaml.js";
import { fromLensJson, isLensJson } from "./lens-json.js";
import { toDatabase } from "./lensfun-reader.js";
import { fromOpenCv, storageToDocument } from "./opencv-reader.js";
import { type FileContent, invalidFile, type ReadOptions, readText, readXml } from "./source.js";

/** A Lensfun file needs `width` and `height`, and takes the rest of a query; so does an OpenCV file with no size. */
export interface ReadLensOptions extends Partial<LensQuery>, ReadOptions {
  /** For an OpenCV file that has four coefficients and does not name its model. */
  openCvModel?: OpenCvModel;
}

const MAX_BYTES = 4 * 2 ** 20;

/** Reads lens.json, an OpenCV or ROS calibration (YAML, JSON or XML) or Lensfun XML, and finds the format itself. */
export function readLens(content: FileContent, options: ReadLensOptions = {}): Lens {
  checkOptions(options, ["openCvModel", "encoding", "limits", "width", "height"]);
  oneOf("openCvModel", options.openCvModel ?? "brown", ["brown", "fisheye"]);
  const text = readText(content, options, MAX_BYTES);
  if (text === "") throw invalidFile("The lens file is empty.");
  let lens: Lens;
  try {
    lens = parseLens(text, options);
  } catch (cause) {
    if (!(cause instanceof LensError)) throw cause;
    if (cause.code === "invalid-file") checkCodePage(text, content, options, cause);
    throw cause.code === "invalid-lens" ? invalidFile(`In the lens file, ${cause.message}`, cause) : cause;
  }
  // Only the name counts: a comment may be in any code page.
  checkCodePage(lens.name ?? "", content, options);
  return lens;
}

function parseLens(text: string, options: ReadLensOptions): Lens {
  const openCv = { model: options.openCvModel, width: options.width, height: options.height };
  if (!text.startsWith("<")) {
    const document = parseJsonOrYaml(text);
    return isLensJson(document) ? fromLensJson(document) : fromOpenCv(document, openCv);
  }
  const root = readXml(text);
  return /^opencv_storage$/i.test(root.name)
    ? fromOpenCv(storageToDocument(root), openCv)
    : chooseLens(toDatabase([root]), options);
}

/** A file with a single lens was made for the user's own camera, so it needs no name, and gives a likely crop factor. */
function chooseLens(database: LensDatabase, options: ReadLensOptions): Lens {
  const { width, height } = options;
  if (width === undefined || height === undefined) {
    throw new LensError("invalid-argument", "A Lensfun file holds no picture size.", {
      advice: "Give the photo's width and height as options.",
    });
  }
  const [only, ...others] = database.lenses;
  if (!only) throw invalidFile("The Lensfun file holds no lens.");
  const query = { ...options, width, height };
  if (others.length > 0) return findLens(database, query);
  checkQuery(query);
  const focal = query.focal ?? only.focalRange?.[0];
  const cropFactor =
    query.cropFactor ?? cropFactorOf(matchCamera(database, query) ?? only, focal, query.focal35);
  return findLens({ ...database, cameras: [] }, { ...query, model: only.model, cropFactor });
}
