import { readFile } from "node:fs/promises";
import type { Exif } from "sharp";
import type { Header } from "./decode.js";

type Tags = Record<string, { value?: unknown } | undefined>;

/**
 * The tags that stay true of a developed frame, under libvips's names for EXIF's directories. Orientation, size,
 * thumbnail and lens are left behind: a program that read them would turn or straighten the frame a second time.
 */
const KEPT_TAGS = {
  IFD0: "Make Model DateTime Artist Copyright",
  IFD2: "DateTimeOriginal DateTimeDigitized OffsetTime OffsetTimeOriginal SubSecTimeOriginal ExposureTime FNumber ISOSpeedRatings ColorSpace",
  IFD3: "GPSLatitudeRef GPSLatitude GPSLongitudeRef GPSLongitude GPSAltitudeRef GPSAltitude GPSDateStamp GPSTimeStamp",
};
const EXIF_LABEL = "Exif\0\0";

/** Bytes that hold the photo's EXIF in TIFF's layout, which a TIFF file does itself. */
export async function exifBytes({ path, metadata }: Header): Promise<Buffer | undefined> {
  const block = metadata.format === "tiff" ? await readFile(path) : metadata.exif;
  return block?.toString("latin1", 0, EXIF_LABEL.length) === EXIF_LABEL
    ? block.subarray(EXIF_LABEL.length)
    : block;
}

/** Capture time, place, camera and credit, in the form that sharp writes. */
export async function captureTags(header: Header): Promise<Exif | undefined> {
  const { exif = {} } = await loadTags(header);
  const directories = Object.entries(KEPT_TAGS).flatMap(([directory, names]) => {
    const entries = names.split(" ").flatMap((name) => {
      const text = spell(exif[name]?.value);
      return text ? [[name, text] as const] : [];
    });
    return entries.length > 0 ? [[directory, Object.fromEntries(entries)] as const] : [];
  });
  return directories.length > 0 ? Object.fromEntries(directories) : undefined;
}

export async function capturePlace(
  header: Header,
): Promise<{ latitude: number; longitude: number } | undefined> {
  const { Latitude: latitude = Number.NaN, Longitude: longitude = Number.NaN } =
    (await loadTags(header)).gps ?? {};
  // A receiver without a fix writes zeros.
  const isPlace =
    Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 && (latitude !== 0 || longitude !== 0);
  return isPlace ? { latitude, longitude } : undefined;
}

async function loadTags(
  header: Header,
): Promise<{ exif?: Tags; gps?: { Latitude?: number; Longitude?: number } }> {
  const bytes = await exifBytes(header);
  if (!bytes) return {};
  const { default: reader } = await import("exifreader");
  try {
    return reader.load(bytes, { expanded: true }) as Awaited<ReturnType<typeof loadTags>>;
  } catch {
    // Damaged EXIF is no reason to give up a good picture.
    return {};
  }
}

/** The reader gives text as a list of strings, and a rational as a pair of numbers. */
function spell(value: unknown): string {
  if (!Array.isArray(value)) return typeof value === "number" ? `${value}` : "";
  return typeof value[0] === "number"
    ? value.join("/")
    : value
        .map((part) => (Array.isArray(part) ? spell(part) : part))
        .join(" ")
        .trim();
}
