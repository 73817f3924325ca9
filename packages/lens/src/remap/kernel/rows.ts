import type { Raster } from "../image.js";

export type Samples = Uint8Array | Uint16Array;

export function viewLike(
  { data }: Raster,
  buffer: ArrayBufferLike,
  byteOffset = 0,
  length?: number,
): Samples {
  return data.BYTES_PER_ELEMENT === 1
    ? new Uint8Array(buffer, byteOffset, length)
    : new Uint16Array(buffer, byteOffset, length);
}

/** Copies the rows of a user's image, with any strides, to and from packed rows in the kernel's memory. */
export class Rows {
  private readonly raster: Raster;
  private readonly samples: Samples;
  private readonly isPacked: boolean;

  constructor(raster: Raster) {
    const { data, channels, pixelStride, channelStride } = raster;
    this.raster = raster;
    // A plain view, since `subarray` is slow on a Buffer.
    this.samples = viewLike(raster, data.buffer, data.byteOffset, data.length);
    this.isPacked = pixelStride === channels && (channelStride === 1 || channels === 1);
  }

  read(row: number, memory: Samples, start: number): void {
    const { samples } = this;
    const { width, channels, offset, rowStride, pixelStride, channelStride } = this.raster;
    const [first, length] = [offset + row * rowStride, width * channels];
    if (this.isPacked) {
      memory.set(samples.subarray(first, first + length), start);
      return;
    }
    for (let channel = 0; channel < channels; channel++) {
      let from = first + channel * channelStride;
      for (let to = start + channel; to < start + length; to += channels, from += pixelStride) {
        memory[to] = samples[from]!;
      }
    }
  }

  write(row: number, memory: Samples, start: number): void {
    const { samples } = this;
    const { width, channels, offset, rowStride, pixelStride, channelStride } = this.raster;
    const [first, length] = [offset + row * rowStride, width * channels];
    if (this.isPacked) {
      samples.set(memory.subarray(start, start + length), first);
      return;
    }
    for (let channel = 0; channel < channels; channel++) {
      let to = first + channel * channelStride;
      for (let from = start + channel; from < start + length; from += channels, to += pixelStride) {
        samples[to] = memory[from]!;
      }
    }
  }
}

/**
 * Lays rows out so that each starts at the same place in an 8-byte word as the image's does. V8 copies shared
 * memory byte by byte otherwise.
 */
export function alignLike(raster: Raster, leastPitch: number): { pitch: number; skew: number } {
  const { BYTES_PER_ELEMENT, byteOffset } = raster.data;
  // An odd number of cache lines keeps the rows of a tile out of each other's cache sets.
  const lines = Math.ceil(leastPitch / 64) | 1;
  return {
    pitch: 64 * lines + ((raster.rowStride * BYTES_PER_ELEMENT) & 7),
    skew: (byteOffset + raster.offset * BYTES_PER_ELEMENT) & 7,
  };
}
