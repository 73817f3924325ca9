import ExifReader from "exifreader";
import { LensError } from "../error.js";
import type { LensQuery } from "../lensfun/query.js";

/** What a photo says about its lens; unknown is absent. With the photo's size it is a query for `findLens`. */
export type PhotoInfo = Pick<
  LensQuery,
  "maker" | "model" | "cameraMaker" | "cameraModel" | "focal" | "focal35" | "aperture" | "distance"
>;

type Tags = Readonly<Record<string, { value?: unknown; description?: unknown } | undefined>>;

const EXIF_HEADER = "Exif\0\0";
/** What bodies write for a lens without contacts: "----", "0.0 mm f/0.0", "n/a" and the like. */
const NO_LENS = /^(?:[-\s0.]|mm|f\/?)*$|^(?:n\/a|none|unknown|no lens)$/i;

/** Reads a JPEG, TIFF, TIFF-based RAW, PNG, WebP, HEIC or AVIF file, or a bare EXIF block such as sharp's. */
export function readExif(photo: Uint8Array | ArrayBuffer): PhotoInfo {
  const { exif = {}, makerNotes = {}, xmp = {} } = loadTags(photo);
  const names = [
    text(exif.LensModel),
    text(makerNotes.LensModel),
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
    distance: positive(exif.SubjectDistance?.value),
  };
  return Object.fromEntries(Object.entries(info).filter(([, value]) => value !== undefined));
}

function loadTags(photo: Uint8Array | ArrayBuffer): { exif?: Tags; makerNotes?: Tags; xmp?: Tags } {
  // Given a string, the library would open it as a path or a URL.
  if (typeof photo?.byteLength !== "number")
    throw new LensError("invalid-argument", "Pass the photo's bytes.");
  const bytes = ArrayBuffer.isView(photo)
    ? new Uint8Array(photo.buffer, photo.byteOffset, photo.byteLength)
    : new Uint8Array(photo);
  const isBlock = String.fromCharCode(...bytes.subarray(0, EXIF_HEADER.length)) === EXIF_HEADER;
  const { buffer } = bytes.slice(isBlock ? EXIF_HEADER.length : 0);
  try {
    return ExifReader.load(buffer, { expanded: true }) as ReturnType<typeof loadTags>;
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
  return (typeof value === "string" && value.trim()) || undefined;
}

/** A number or a rational. EXIF writes 0 for unknown. */
function positive(value: unknown): number | undefined {
  const number = Array.isArray(value) ? value[0] / value[1] : value;
  return typeof number === "number" && Number.isFinite(number) && number > 0 ? number : undefined;
}

/** A name such as "18-55mm f/3.5-5.6" from the four figures of LensSpecification. */
function specification(value: unknown): string | undefined {
  if (!Array.isArray(value)) return undefined;
  const figures = value.map((figure) => Number(positive(figure)?.toFixed(1)));
  const span = (ends: number[]) => [...new Set(ends.filter(Boolean))].join("-");
  const [focal, aperture] = [span(figures.slice(0, 2)), span(figures.slice(2, 4))];
  return focal ? `${focal}mm${aperture && ` f/${aperture}`}` : undefined;
}
