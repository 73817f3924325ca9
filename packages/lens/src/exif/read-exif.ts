import ExifReader from "exifreader";
import { checkOptions, refuse } from "../checks.js";
import { LensError } from "../error.js";
import type { LensQuery } from "../lensfun/query.js";
import { checkFileSize, type ReadLimits } from "../limits.js";

/** What a photo says about its lens; unknown is absent. With the photo's size it is a query for `findLens`. */
export type PhotoInfo = Pick<
  LensQuery,
  "maker" | "model" | "cameraMaker" | "cameraModel" | "focal" | "focal35" | "aperture" | "distance"
>;

/** For `readExif`. */
export interface ReadExifOptions {
  /** `maxBytes` defaults to 1 GiB. */
  limits?: ReadLimits;
}

type Tags = Readonly<Record<string, { value?: unknown; description?: unknown } | undefined>>;

type Groups = { exif?: Tags; makerNotes?: Tags; xmp?: Tags };

const MAX_BYTES = 2 ** 30;
/** Canon puts its maker note near the start of a file. */
const MAKER_NOTE_REACH_BYTES = 2 ** 20;
const MAX_NAME_LENGTH = 300;
/** The library makes an array of each tag that it decodes, and a TIFF may keep all its layers in one. */
const WANTED_TAGS = {
  exif: [
    "Make",
    "Model",
    "LensMake",
    "LensModel",
    "LensSpecification",
    "FocalLength",
    "FocalLengthIn35mmFilm",
    "FNumber",
    "SubjectDistance",
  ],
  xmp: ["LensModel", "Lens"],
};
const EXIF_HEADER = "Exif\0\0";
/** What bodies write for a lens without contacts: "----", "0.0 mm f/0.0", "n/a" and the like. */
const NO_LENS = /^(?:[-\s0.]|mm|f\/?)*$|^(?:n\/a|none|unknown|no lens)$/i;

/** Reads a JPEG, TIFF, TIFF-based RAW, PNG, WebP, HEIC or AVIF file, or a bare EXIF block such as sharp's. */
export function readExif(photo: Uint8Array | ArrayBuffer, options: ReadExifOptions = {}): PhotoInfo {
  checkOptions(options, ["limits"]);
  const bytes = toBytes(photo);
  checkFileSize(bytes.length, MAX_BYTES, options.limits);
  const { exif = {}, xmp = {} } = loadTags(bytes, WANTED_TAGS);
  const names = [
    text(exif.LensModel) ?? makerNoteLens(bytes),
    text(xmp.LensModel),
    text(xmp.Lens),
    specification(exif.LensSpecification?.value),
  ];
  const info = {
    maker: text(exif.LensMake),
    model: names.find((name) => name !== undefined && !NO_LENS.test(name)),
    cameraMaker: text(exif.Make),
    cameraModel: text(exif.Model),
    focal: positive(exif.FocalLength?.value),
    focal35: positive(exif.FocalLengthIn35mmFilm?.value),
    aperture: positive(exif.FNumber?.value),
    distance: subjectDistance(exif.SubjectDistance?.value),
  };
  return Object.fromEntries(Object.entries(info).filter(([, value]) => value !== undefined));
}

function toBytes(photo: Uint8Array | ArrayBuffer): Uint8Array {
  // Given a string, the library would open it as a path or a URL.
  if (typeof photo?.byteLength !== "number") refuse("The photo", photo, "its bytes");
  const bytes = ArrayBuffer.isView(photo)
    ? new Uint8Array(photo.buffer, photo.byteOffset, photo.byteLength)
    : new Uint8Array(photo);
  const isBlock = String.fromCharCode(...bytes.subarray(0, EXIF_HEADER.length)) === EXIF_HEADER;
  return bytes.subarray(isBlock ? EXIF_HEADER.length : 0);
}

function makerNoteLens(bytes: Uint8Array): string | undefined {
  try {
    return text(
      loadTags(bytes.subarray(0, MAKER_NOTE_REACH_BYTES), { makerNotes: ["LensModel"] }).makerNotes
        ?.LensModel,
    );
  } catch {
    // The whole file was read already, so only the cut can be at fault.
    return undefined;
  }
}

function loadTags(bytes: Uint8Array, includeTags: ExifReader.IncludeTagsOptions): Groups {
  try {
    return ExifReader.load(bytes, { expanded: true, includeTags }) as Groups;
  } catch (cause) {
    if (cause instanceof Error && cause.name === "MetadataMissingError") return {};
    throw new LensError(
      "invalid-file",
      "The bytes are no JPEG, TIFF, PNG, WebP, HEIC or AVIF file, nor an EXIF block.",
      { cause },
    );
  }
}

function text(tag: Tags[string]): string | undefined {
  const value = Array.isArray(tag?.value) ? tag.value[0] : tag?.value;
  // The library's stand-in for a value that lies beyond the end of the file.
  if (value === "<faulty value>") return undefined;
  return (typeof value === "string" && value.slice(0, MAX_NAME_LENGTH).trim()) || undefined;
}

/** A number or a rational. EXIF writes 0 for unknown. */
function positive(value: unknown): number | undefined {
  const number = Array.isArray(value) ? value[0] / value[1] : value;
  return typeof number === "number" && Number.isFinite(number) && number > 0 ? number : undefined;
}

/** In metres. The largest numerator stands for infinity, whatever the denominator. */
function subjectDistance(value: unknown): number | undefined {
  return Array.isArray(value) && value[0] === 0xffffffff ? Infinity : positive(value);
}

/** A name such as "18-55mm f/3.5-5.6" from the four figures of LensSpecification. */
function specification(value: unknown): string | undefined {
  if (!Array.isArray(value)) return undefined;
  const figures = value.map((figure) => Number(positive(figure)?.toFixed(1)));
  const span = (ends: number[]) => [...new Set(ends.filter(Boolean))].join("-");
  const [focal, aperture] = [span(figures.slice(0, 2)), span(figures.slice(2, 4))];
  return focal ? `${focal}mm${aperture && ` f/${aperture}`}` : undefined;
}
