import { availableParallelism } from "node:os";
import {
  createCorrelationTracker,
  createTracker,
  type ImageLike,
  type ImageSize,
  type Solution,
  type SolveOptions,
  solve,
  type Tracker,
} from "@ediza/stabilize";
import { HyperlapseError } from "../failure.js";
import { decode, type Header, hasSameShape, type Pixels, readHeader } from "./image/decode.js";
import { describeDamage, type Shoot } from "./input/shoot.js";
import { loadLens, lookUpLens } from "./lenses.js";
import { MAX_FRAMES, SHORTEST_SIDE } from "./limits.js";
import { type Control, collect, inOrder } from "./progress.js";
import type { SolveSettings } from "./settings.js";

export interface Analysis {
  solution: Solution;
  /** For each frame, what is wrong with its file. */
  problems: (string | undefined)[];
  notes: string[];
  /** The first frames, if they were tracked at full size. */
  decoded: Map<number, Pixels>;
}

/** Larger frames are halved until they fit. More pixels would cost time, and add nothing to the precision. */
const LONGEST_TRACKED_SIDE = 2200;
/** Decoding is the costliest step, so this much of its result is kept for rendering. */
const KEPT_BYTES = 400e6;

/** Tracks the frames and solves them. */
export async function analyse(
  { shots }: Shoot,
  settings: SolveSettings,
  control: Control,
): Promise<Analysis> {
  if (shots.length < 2) {
    const found = shots.length === 1 ? `only ${shots[0]!.name}` : "no frame";
    throw new HyperlapseError(
      "too-few-frames",
      `A film needs at least 2 frames, and the input has ${found}. For one photo, use hyperlapse correct.`,
    );
  }
  if (shots.length > MAX_FRAMES) {
    throw new HyperlapseError(
      "limit-exceeded",
      `The input has more than ${MAX_FRAMES} frames. Develop it in parts.`,
    );
  }
  const problems: Analysis["problems"] = shots.map(() => undefined);
  const orNote = <Result>(frame: number, result: Promise<Result>) =>
    result.catch((error) => {
      problems[frame] = `Cannot be read: ${describeDamage(error, control.signal)}.`;
      return undefined;
    });
  const requireReadable = (count: number) => {
    if (count > 0) return;
    throw new HyperlapseError(
      "no-frames",
      `None of the ${shots.length} frames can be read. ${shots[0]!.name}: ${problems[0]}`,
    );
  };
  const frames = [...shots.keys()];
  const open = (frame: number) =>
    orNote(
      frame,
      shots[frame]!.locate().then((path) => readHeader(path, settings.rotate ?? 0)),
    );
  // Only sizes are kept, since each header holds its file's EXIF and colour profile.
  const sizes = await collect(
    inOrder("Opening", frames, 4, control, (frame) =>
      open(frame).then((header) => header && `${header.width}x${header.height}`),
    ),
  );
  requireReadable(sizes.filter(Boolean).length);
  const typical = (await open(sizes.indexOf(commonest(sizes))))!;
  if (Math.min(typical.width, typical.height) < SHORTEST_SIDE) {
    const message = `The frames are ${typical.width}x${typical.height}, and need at least ${SHORTEST_SIDE} pixels a side.`;
    throw new HyperlapseError("no-frames", message);
  }
  const { options, notes } = await lensOptions(settings, typical);

  const small = trackedSize(typical);
  const tracker = await trackerFor(settings, typical, small);
  const decoded: Analysis["decoded"] = new Map();
  const pictures = inOrder(
    "Tracking",
    frames,
    Math.min(6, availableParallelism() + 1),
    control,
    async (frame) => {
      const header = sizes[frame] && (await open(frame));
      const picture = header && (await orNote(frame, decode(header, small)));
      if (!header || !picture) return null;
      if (small.width === typical.width && (decoded.size + 1) * picture.data.length <= KEPT_BYTES)
        decoded.set(frame, picture);
      if (picture.warning) problems[frame] = `May be damaged: ${picture.warning}.`;
      if (header.width === typical.width && header.height === typical.height) return picture;
      const fits = hasSameShape(header, typical);
      problems[frame] =
        `Is ${sizes[frame]}, not ${typical.width}x${typical.height} like the others, and is ${fits ? "scaled" : "cut"} to fit.`;
      // A frame of another shape has another geometry, and its points would mislead the lens.
      return fits ? picture : { data: new Uint8Array(picture.data.length), shape: picture.shape };
    },
  );
  for await (const picture of pictures) tracker.add(picture);
  const footage = tracker.end();
  requireReadable(footage.light.filter(Boolean).length);

  control.onProgress?.({ stage: "Solving", done: 0, total: 1 });
  const { mode, maxZoom, aspect, smoothingFrames, deflickerFrames, keepDistortion, points, correlate } =
    settings;
  const framing = { mode, maxZoom, aspect, smoothingFrames, deflickerFrames, keepDistortion };
  const solution = solve(footage, { ...options, ...framing, stillAt: correlate ? undefined : points });
  control.onProgress?.({ stage: "Solving", done: 1, total: 1 });
  return { solution, problems, notes, decoded };
}

function commonest(sizes: (string | undefined)[]): string {
  const counts = new Map<string, number>();
  for (const size of sizes) if (size) counts.set(size, (counts.get(size) ?? 0) + 1);
  return [...counts].reduce((one, other) => (other[1] > one[1] ? other : one))[0];
}

function trackedSize({ width, height }: ImageSize): ImageSize {
  const shrink = 2 ** Math.max(0, Math.ceil(Math.log2(Math.max(width, height) / LONGEST_TRACKED_SIDE)));
  return { width: Math.round(width / shrink), height: Math.round(height / shrink) };
}

async function lensOptions(
  { lens }: SolveSettings,
  photo: Header,
): Promise<{ options: SolveOptions; notes: string[] }> {
  const { match, focalLength, name } = await lookUpLens(photo);
  if (lens === "solve") return { options: { focalLength }, notes: [] };
  if (lens)
    return {
      options: { focalLength, lens: lens === "none" ? lens : await loadLens(lens, photo) },
      notes: [],
    };
  if (match?.lens) return { options: { focalLength, candidateLens: match.lens }, notes: match.warnings };
  return {
    options: { focalLength },
    notes: match && name ? [`Lensfun has no certain profile for "${name}".`] : [],
  };
}

async function trackerFor(
  { mask, points, correlate }: SolveSettings,
  { width, height }: ImageSize,
  small: ImageSize,
): Promise<Tracker> {
  if (!correlate)
    return createTracker({
      width,
      height,
      mask: mask ? await loadMask(mask, { width, height }, small) : undefined,
    });
  if (!points)
    throw new HyperlapseError(
      "bad-option",
      "--correlate needs places to follow. Add --point X,Y or --point-file FILE.",
    );
  return createCorrelationTracker({ width, height, points });
}

async function loadMask(path: string, frame: ImageSize, small: ImageSize): Promise<ImageLike> {
  const header = await readHeader(path, 0).catch((cause) => {
    throw new HyperlapseError("bad-mask", `The mask ${path} is not a picture: ${describeDamage(cause)}.`, {
      cause,
    });
  });
  if (hasSameShape(header, frame)) return decode(header, small);
  throw new HyperlapseError(
    "bad-mask",
    `The mask ${path} is ${header.width}x${header.height}, which is not the shape of the upright ${frame.width}x${frame.height} frames.`,
  );
}
