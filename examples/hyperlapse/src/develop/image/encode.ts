import { deflateSync, gzipSync } from "node:zlib";
import type { ImageSize } from "@ediza/stabilize";
import sharp, { type Exif } from "sharp";
import type { Pixels } from "./decode.js";

export type Format = "jpg" | "png";

export interface Encoding {
  format: Format;
  /** For JPEG, 1 to 100. */
  quality: number;
  /** Scales the picture to this width. */
  width?: number;
  /** How it is scaled. Defaults to "lanczos3". */
  kernel?: "linear" | "lanczos3";
  icc?: Buffer;
  exif?: Exif;
}

/** What a JPEG segment holds after its length, the "ICC_PROFILE" label and the two counters. */
const ICC_BYTES_PER_SEGMENT = 65_519;
const PNG_HEADER_BYTES = 33;

/** sharp would convert the samples to a profile it is given, so the profile is put into the finished file. */
export async function encode(
  { data, shape }: Pixels,
  { format, quality, width, kernel, icc, exif }: Encoding,
): Promise<Buffer> {
  const [rows, columns] = shape as [number, number];
  let image = sharp(data, { raw: { width: columns, height: rows, channels: 3 }, limitInputPixels: false });
  if (width)
    image = image.resize({ ...scaledToWidth({ width: columns, height: rows }, width), fit: "fill", kernel });
  if (exif) image = image.withExif(exif);
  if (format === "png") {
    const png = await image
      .toColourspace(data instanceof Uint16Array ? "rgb16" : "srgb")
      .png({ compressionLevel: 3, adaptiveFiltering: true })
      .toBuffer();
    return icc ? insert(png, PNG_HEADER_BYTES, [pngProfileChunk(icc)]) : png;
  }
  // Optimised Huffman tables save a few percent, but take several times as long as all the rest.
  const jpeg = await image
    .jpeg({ quality, optimiseCoding: false, chromaSubsampling: quality > 95 ? "4:4:4" : "4:2:0" })
    .toBuffer();
  return icc ? insert(jpeg, endOfJpegHeaders(jpeg), jpegProfileSegments(icc)) : jpeg;
}

/** The height is even, as video encoders need. */
export function scaledToWidth(size: ImageSize, width: number): ImageSize {
  return { width, height: Math.max(2, 2 * Math.round((size.height * width) / size.width / 2)) };
}

function insert(file: Buffer, at: number, parts: Buffer[]): Buffer {
  return Buffer.concat([file.subarray(0, at), ...parts, file.subarray(at)]);
}

/** After the JFIF and EXIF segments, which must come first. */
function endOfJpegHeaders(jpeg: Buffer): number {
  let at = 2;
  while (jpeg[at + 1] === 0xe0 || jpeg[at + 1] === 0xe1) at += 2 + jpeg.readUInt16BE(at + 2);
  return at;
}

function jpegProfileSegments(icc: Buffer): Buffer[] {
  const count = Math.ceil(icc.length / ICC_BYTES_PER_SEGMENT);
  return Array.from({ length: count }, (_, i) => {
    const part = icc.subarray(i * ICC_BYTES_PER_SEGMENT, (i + 1) * ICC_BYTES_PER_SEGMENT);
    const segment = Buffer.concat([
      Buffer.of(0xff, 0xe2, 0, 0),
      Buffer.from("ICC_PROFILE\0"),
      Buffer.of(i + 1, count),
      part,
    ]);
    segment.writeUInt16BE(segment.length - 2, 2);
    return segment;
  });
}

function pngProfileChunk(icc: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from("iCCPicc\0\0"), deflateSync(icc)]);
  const chunk = Buffer.concat([Buffer.alloc(4), body, Buffer.alloc(4)]);
  chunk.writeUInt32BE(body.length - 4, 0);
  // Node has zlib.crc32 only from 20.15, but gzip ends with the same checksum.
  const zipped = gzipSync(body);
  chunk.writeUInt32BE(zipped.readUInt32LE(zipped.length - 8), chunk.length - 4);
  return chunk;
}
