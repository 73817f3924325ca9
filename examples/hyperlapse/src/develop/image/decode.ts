import type { ImageSize } from "@ediza/stabilize";
import sharp, { type Metadata, type SharpOptions } from "sharp";

// Every file is read once or twice, so libvips's cache would only hold on to memory.
sharp.cache(false);

export type QuarterTurn = 0 | 90 | 180 | 270;

/** Interleaved red, green and blue. */
export interface Pixels {
  data: Uint8Array | Uint16Array;
  shape: readonly number[];
}

export interface Header extends ImageSize {
  path: string;
  /** The clockwise turn to apply after the EXIF orientation. `width` and `height` are those after both. */
  rotate: QuarterTurn;
  metadata: Metadata;
  /** The profile that the decoded samples are in, if the file has an RGB one. */
  icc?: Buffer;
}

export interface Decoded extends Pixels {
  /** What the decoder complained of, in a file that it could still read. */
  warning?: string;
}

export async function readHeader(path: string, rotate: QuarterTurn): Promise<Header> {
  const metadata = await sharp(path, { failOn: "error" }).metadata();
  const icc = metadata.icc?.toString("latin1", 16, 20) === "RGB " ? metadata.icc : undefined;
  return { path, rotate, metadata, icc, ...turned(metadata.autoOrient, rotate) };
}

/**
 * The upright picture, scaled to cover `size`, with its samples left in their own colour profile.
 * `deep` keeps 16 bits where the file has them.
 */
export async function decode(header: Header, size: ImageSize, deep = false): Promise<Decoded> {
  try {
    return await decodeStrictly(header, size, deep, "warning");
  } catch (error) {
    return {
      ...(await decodeStrictly(header, size, deep, "error")),
      warning: (error as Error).message.trim().split("\n")[0],
    };
  }
}

export function hasSameShape(one: ImageSize, other: ImageSize): boolean {
  return (
    Math.abs(one.width / one.height / (other.width / other.height) - 1) <
    1.5 / Math.min(one.width, one.height, other.width, other.height)
  );
}

async function decodeStrictly(
  header: Header,
  size: ImageSize,
  deep: boolean,
  failOn: SharpOptions["failOn"],
): Promise<Pixels> {
  const { path, rotate, metadata, icc } = header;
  let image = sharp(path, { failOn, autoOrient: true, ignoreIcc: icc !== undefined });
  if (size.width !== header.width || size.height !== header.height) {
    // Resizing before turning lets JPEG decode at a reduced size.
    image = image.resize({
      ...turned(size, rotate),
      fit: hasSameShape(size, header) ? "fill" : "cover",
      kernel: "cubic",
    });
  }
  if (rotate !== 0) image = image.rotate(rotate);
  if (metadata.hasAlpha) image = image.flatten();
  const shape = [size.height, size.width, 3];
  if (!deep || metadata.depth !== "ushort") return { data: await image.raw().toBuffer(), shape };
  const bytes = await image.toColourspace("rgb16").raw({ depth: "ushort" }).toBuffer();
  return { data: new Uint16Array(bytes.buffer, bytes.byteOffset, bytes.length / 2), shape };
}

export function turned({ width, height }: ImageSize, rotate: QuarterTurn): ImageSize {
  return rotate % 180 === 0 ? { width, height } : { width: height, height: width };
}
