const [BYTE, TEXT, SHORT, LONG, FRACTION] = [1, 2, 3, 4, 10];
/** From XYZ to linear sRGB, in thousandths, which makes the sensor's colours those of the picture. */
const COLOUR_MATRIX = [3240, -1537, -499, -969, 1876, 42, 56, -204, 1057];

/** An uncompressed DNG file with the RGGB mosaic of an 8-bit sRGB picture. */
export function toDng({ data, shape: [height, width] }, time) {
  const mosaic = Uint16Array.from({ length: width * height }, (_, at) => {
    const channel = ((at % width) % 2) + (Math.floor(at / width) % 2);
    return 65535 * (data[3 * at + channel] / 255) ** 2.2;
  });
  const bytesOf = (type, values) => {
    if (type === TEXT) return Buffer.from(`${values}\0`);
    const Samples = { [BYTE]: Uint8Array, [SHORT]: Uint16Array }[type] ?? Int32Array;
    return Buffer.from(
      Samples.from(type === FRACTION ? values.flatMap((value) => [value, 1000]) : values).buffer,
    );
  };
  // biome-ignore format: a table of TIFF tags
  const tags = [
    [254, LONG, [0]], [256, LONG, [width]], [257, LONG, [height]], [258, SHORT, [16]], [259, SHORT, [1]],
    [262, SHORT, [32803]], [271, TEXT, "Ediza"], [272, TEXT, "Mosaic"], [273, LONG, [8]], [274, SHORT, [1]],
    [277, SHORT, [1]], [278, LONG, [height]], [279, LONG, [mosaic.byteLength]], [33421, SHORT, [2, 2]],
    [33422, BYTE, [0, 1, 1, 2]], [36867, TEXT, time], [50706, BYTE, [1, 4, 0, 0]], [50708, TEXT, "Ediza Mosaic"],
    [50717, LONG, [65535]], [50721, FRACTION, COLOUR_MATRIX], [50728, FRACTION, [1000, 1000, 1000]], [50778, SHORT, [21]],
  ];
  const directoryAt = 8 + mosaic.byteLength;
  const directory = Buffer.alloc(2 + 12 * tags.length + 4);
  let values = Buffer.alloc(0);
  directory.writeUInt16LE(tags.length);
  tags.forEach(([tag, type, content], index) => {
    const [at, bytes] = [2 + 12 * index, bytesOf(type, content)];
    directory.writeUInt16LE(tag, at);
    directory.writeUInt16LE(type, at + 2);
    directory.writeUInt32LE(type === TEXT ? bytes.length : content.length, at + 4);
    if (bytes.length <= 4) bytes.copy(directory, at + 8);
    else directory.writeUInt32LE(directoryAt + directory.length + values.length, at + 8);
    values = Buffer.concat([values, bytes, Buffer.alloc(bytes.length % 2)]);
  });
  const header = Buffer.from("II*\0    ");
  header.writeUInt32LE(directoryAt, 4);
  return Buffer.concat([header, Buffer.from(mosaic.buffer), directory, values]);
}
