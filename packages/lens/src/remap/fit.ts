import { LensError } from "../error.js";
import type { Lens, Pixel } from "../model/lens.js";
import type { View } from "./view.js";

/** `"none"` keeps the scale, `"fill"` leaves no empty border, `"all"` keeps the whole picture. */
export type Fit = "none" | "fill" | "all";

const SAMPLES_PER_SIDE = 64;
/** A frame touches the picture's outline at its four sides or its four corners. */
const CONTACTS = 8;
const REFINEMENTS = 12;
const BISECTIONS = 24;
/** Below this, the picture would shrink to a dot. */
const SMALLEST_SCALE = 0.01;
/** A 180 degree fisheye fills the frame at any scale, so "fill" has to stop somewhere. */
const SMALLEST_FILL_SCALE = 0.25;

/** The optical centre, or the middle of a frame that was cropped so far that it lacks one. */
export function zoomCentre({ cx, cy, width, height }: Lens): Pixel {
  const isInside = cx >= 0 && cx <= width - 1 && cy >= 0 && cy <= height - 1;
  return isInside ? [cx, cy] : [(width - 1) / 2, (height - 1) / 2];
}

/** The magnification at which the frame touches the outline of the corrected picture, from inside or outside. */
export function fitScale(lens: Lens, view: View, fit: Fit): number {
  if (fit === "none") return 1;
  if (fit === "fill") requireCentreInPhoto(lens, view);
  const sign = fit === "fill" ? 1 : -1;
  const costs = (places: number[]) =>
    outlineReach(lens, view, places).map((reach) => (Number.isNaN(reach) ? Infinity : sign * reach));
  const touching = sign / leastAroundOutline(costs);
  const scale = fit === "fill" ? Math.max(touching, SMALLEST_FILL_SCALE) : touching;
  if (!(scale >= SMALLEST_SCALE)) {
    throw new LensError(
      "invalid-argument",
      `fit "all" is impossible: the photo reaches about 90 degrees from the view's axis, which no flat picture holds. Use fit "fill", a zoom, or keepDistortion 1.`,
    );
  }
  return Math.abs(scale - 1) < 1e-9 ? 1 : scale;
}

function requireCentreInPhoto(lens: Lens, view: View): void {
  const point = Float64Array.from(zoomCentre(lens));
  view.toPhoto(point, [point]);
  const [x, y] = [point[0]! + 0.5, point[1]! + 0.5];
  if (x > 0 && x < lens.width && y > 0 && y < lens.height) return;
  throw new LensError(
    "invalid-argument",
    'fit "fill" is impossible: the centre of the view lies outside the photo. Use a smaller rotation, or fit "none".',
  );
}

/** Samples the outline, then closes in on the lowest dips. A place runs from 0 to 4, one for each side. */
function leastAroundOutline(costs: (places: number[]) => number[]): number {
  const samples = 4 * SAMPLES_PER_SIDE;
  const places = Array.from({ length: samples }, (_, index) => index / SAMPLES_PER_SIDE);
  const dips = costs(places)
    .map((cost, index) => ({ cost, place: places[index]! }))
    .filter(
      ({ cost }, index, all) => cost <= all.at(index - 1)!.cost && cost <= all[(index + 1) % samples]!.cost,
    )
    .sort((one, other) => one.cost - other.cost)
    .slice(0, CONTACTS);
  for (let round = 1; round <= REFINEMENTS; round++) {
    const step = 1 / SAMPLES_PER_SIDE / 2 ** round;
    const trials = dips.flatMap(({ place }) => [place - step, place + step]);
    costs(trials).forEach((cost, index) => {
      if (cost < dips[index >> 1]!.cost) dips[index >> 1] = { cost, place: trials[index]! };
    });
  }
  return Math.min(...dips.map(({ cost }) => cost));
}

/** How far out places on the photo's outline land in the view: 1 is on the edge of the frame. */
function outlineReach(lens: Lens, view: View, places: number[]): number[] {
  const [centreX, centreY] = zoomCentre(lens);
  const outline = Float64Array.from(places.flatMap((place) => outlinePoint(lens, place)));
  const points = lastReachable(view, [centreX, centreY], outline);
  const reach = (position: number, centre: number, length: number) =>
    (position - centre) / ((position < centre ? -0.5 : length - 0.5) - centre);
  return places.map((_, index) =>
    Math.max(
      reach(points[2 * index]!, centreX, lens.width),
      reach(points[2 * index + 1]!, centreY, lens.height),
    ),
  );
}

function outlinePoint({ width, height }: Lens, place: number): Pixel {
  const along = (start: number) => Math.max(0, Math.min(1, 1.5 - Math.abs(((place + 8 - start) % 4) - 1.5)));
  return [along(0) * width - 0.5, along(1) * height - 0.5];
}

/** The view's position of each point; where the lens model ends before it, of the last point on the way there. */
function lastReachable(view: View, start: Pixel, ends: Float64Array): Float64Array {
  const found = view.fromPhoto(ends);
  const lost = [...found.keys()].filter((index) => Number.isNaN(found[index & ~1]));
  const inner = Float64Array.from(lost, (index) => start[index % 2]!);
  const outer = Float64Array.from(lost, (index) => ends[index]!);
  for (let round = 0; round < BISECTIONS && lost.length > 0; round++) {
    const middle = inner.map((value, index) => (value + outer[index]!) / 2);
    view.fromPhoto(middle).forEach((value, index) => {
      (Number.isNaN(value) ? outer : inner)[index] = middle[index]!;
      if (!Number.isNaN(value)) found[lost[index]!] = value;
    });
  }
  return found;
}
