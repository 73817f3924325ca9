import { type Lens, type LensMatch, matchLens, resizeLens, rotateLens } from "@ediza/lens";
import type { PhotoInfo } from "@ediza/lens/exif";
import { HyperlapseError } from "../failure.js";
import { readNamed } from "../read-named.js";
import type { Header } from "./image/decode.js";
import { exifBytes } from "./image/exif.js";

/** The diagonal of a 35 mm frame, in millimetres. */
const FULL_FRAME_DIAGONAL = Math.hypot(36, 24);
/** Clockwise degrees from the stored picture to the upright one, for each EXIF orientation. */
const ORIENTATION_TURNS = [0, 0, 0, 180, 180, 90, 90, 270, 270];

export interface ExifLens {
  /** Absent if the photo names no camera or lens. */
  match?: LensMatch;
  /** In pixels. */
  focalLength?: number;
  /** The lens as the photo names it. */
  name?: string;
}

/** Reads a profile and fits it to a photo: any size, and turned if it was made for the other orientation. */
export async function loadLens(path: string, photo: Header): Promise<Lens> {
  const { readLens } = await import("@ediza/lens/formats");
  const content = await readNamed("lens profile", path);
  const { width, height } = photo;
  const { focal, aperture, distance, model } = await photoInfo(photo);
  try {
    const lens = readLens(content, { width, height, focal, aperture, distance, model });
    const isTurned = (lens.width - lens.height) * (width - height) < 0;
    const turn = (ORIENTATION_TURNS[photo.metadata.orientation ?? 1] ?? 0) + photo.rotate;
    return resizeLens(isTurned ? rotateLens(lens, turn % 180 === 0 ? 90 : turn) : lens, photo);
  } catch (cause) {
    throw new HyperlapseError(
      "bad-lens",
      `Cannot use the lens profile ${path}. ${(cause as Error).message}`,
      { cause },
    );
  }
}

export async function lookUpLens(photo: Header): Promise<ExifLens> {
  const info = await photoInfo(photo);
  const { width, height } = photo;
  const focalLength = info.focal35 && (info.focal35 * Math.hypot(width, height)) / FULL_FRAME_DIAGONAL;
  if (!info.model && !(info.cameraModel && info.focal)) return { focalLength };
  const { database } = await import("@ediza/lensfun-data");
  return { match: matchLens(database, { ...info, width, height }), focalLength, name: info.model };
}

export async function lensJson(lens: Lens): Promise<string> {
  return (await import("@ediza/lens/formats")).writeLens(lens);
}

async function photoInfo(photo: Header): Promise<PhotoInfo> {
  const bytes = await exifBytes(photo);
  if (!bytes) return {};
  const { readExif } = await import("@ediza/lens/exif");
  try {
    return readExif(bytes);
  } catch {
    return {};
  }
}
