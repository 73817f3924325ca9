/// <reference lib="dom" />

/** Decodes with the browser's own codecs, in a page or a worker. Pass it as a client's `decodeImage`. */
export async function decodeImage(bytes: Uint8Array<ArrayBuffer>, contentType: string): Promise<ImageData> {
  // A map's colours are codes as often as they are pictures, so they must match its legend exactly.
  const bitmap = await createImageBitmap(new Blob([bytes], { type: contentType }), {
    colorSpaceConversion: "none",
  });
  try {
    const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext("2d", {
      willReadFrequently: true,
    })!;
    context.drawImage(bitmap, 0, 0);
    return context.getImageData(0, 0, bitmap.width, bitmap.height);
  } finally {
    bitmap.close();
  }
}
