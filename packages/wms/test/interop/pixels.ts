import sharp from "sharp";

export async function decodeImage(bytes) {
  const { data, info } = await sharp(bytes).raw().toBuffer({ resolveWithObject: true });
  return { data, width: info.width, height: info.height };
}

const NAMES = ["black", "blue", "green", "cyan", "red", "magenta", "yellow", "white"];

/** The name of a pure colour, or `undefined` for a blend. */
export function colourAt({ data, width, height }, x, y) {
  const channels = data.length / (width * height);
  const [red, green, blue, alpha = 255] = data.subarray(
    (y * width + x) * channels,
    (y * width + x + 1) * channels,
  );
  if (alpha < 16) return "clear";
  if (alpha < 240 || [red, green, blue].some((value) => value > 40 && value < 215)) return undefined;
  return NAMES[(red >> 7) * 4 + (green >> 7) * 2 + (blue >> 7)];
}

export const QUADRANTS = ["red", "green", "blue", "yellow"];

export function quadrants(image) {
  return [0.3, 0.7].flatMap((v) =>
    [0.3, 0.7].map((u) => colourAt(image, Math.floor(u * image.width), Math.floor(v * image.height))),
  );
}

/** Pixels of a pure colour in one image that the other lacks within one pixel, and how many were compared. */
export function misplaced(first, second) {
  let [count, coloured] = [0, 0];
  for (const [one, other] of [
    [first, second],
    [second, first],
  ]) {
    for (let y = 1; y < one.height - 1; y++) {
      for (let x = 1; x < one.width - 1; x++) {
        const colour = colourAt(one, x, y);
        if (!colour) continue;
        if (colour !== "white" && colour !== "clear") coloured++;
        if (colourAt(other, x, y) === colour) continue;
        if (
          ![-1, 0, 1].some((down) =>
            [-1, 0, 1].some((right) => colourAt(other, x + right, y + down) === colour),
          )
        )
          count++;
      }
    }
  }
  return { count, coloured };
}

/** The centre of a black dot on white, to a fraction of a pixel. */
export function inkCentre({ data, width, height }) {
  const channels = data.length / (width * height);
  let [total, x, y] = [0, 0, 0];
  for (let index = 0; index < width * height; index++) {
    const ink = 255 - data[index * channels];
    total += ink;
    x += ink * (index % width);
    y += ink * Math.floor(index / width);
  }
  return { x: x / total, y: y / total, area: total / 255 };
}
