import {
  type CorrectImageOptions,
  type Correction,
  correctImage,
  type ImageLike,
  type ImageSamples,
  planCorrection,
  type ResampledImage,
} from "@ediza/lens";
import { checkOptions, refuse } from "./checks.js";
import { rethrow, StabilizeError } from "./error.js";
import { toneTable } from "./light/tone.js";
import { layoutOf } from "./picture.js";
import { checkSolution, type Solution } from "./solution.js";

/** `interpolation` defaults to `"cubic"` here. */
export type RenderOptions = Pick<CorrectImageOptions, "interpolation" | "threads" | "output" | "signal">;

/** Straightens, steadies, crops and deflickers one full-size frame, in a single resample. */
export async function renderFrame<Samples extends ImageSamples>(
  picture: ImageLike<Samples>,
  solution: Solution,
  frame: number,
  options: RenderOptions = {},
): Promise<ResampledImage<Samples>> {
  checkOptions(options, ["interpolation", "threads", "output", "signal"]);
  const geometry = geometryOf(solution, frame);
  const { width, height, channelStep, extraBits } = layoutOf(picture);
  if (width !== solution.width || height !== solution.height) {
    throw new StabilizeError(
      "size-mismatch",
      `Frame ${frame} is ${width}x${height}, but the solution is for ${solution.width}x${solution.height}. Pass the full-size frame.`,
    );
  }
  const { gain, curve } = solution.frames[frame]!;
  const tableFor = (factor: number) => toneTable(factor, curve, 2 ** (8 + extraBits) - 1);
  const isNeutral = gain.every((factor) => factor === 1) && curve.every((lift) => lift === 0);
  const { interpolation = "cubic", threads, output, signal } = options;
  return correctImage(picture, solution.lens, {
    ...geometry,
    tone: isNeutral ? undefined : channelStep === 0 ? tableFor(gain[1]) : gain.map(tableFor),
    background: "edge",
    interpolation,
    threads,
    output,
    signal,
  }).catch(rethrow);
}

/** Maps pixels between one frame as it was shot and as it is rendered. */
export function mapFrame(solution: Solution, frame: number): Correction {
  const geometry = geometryOf(solution, frame);
  const { toSource, fromSource, ...rest } = withOwnErrors(() => planCorrection(solution.lens, geometry));
  return {
    ...rest,
    toSource: (pixel) => withOwnErrors(() => toSource(pixel)),
    fromSource: (pixel) => withOwnErrors(() => fromSource(pixel)),
  };
}

function geometryOf(solution: Solution, frame: number) {
  checkSolution(solution);
  const { frames, crop, output, keepDistortion } = solution;
  if (!(Number.isInteger(frame) && frames[frame]))
    refuse("frame", frame, `a whole number from 0 to ${frames.length - 1}`);
  return { rotation: frames[frame]!.rotation, crop, size: output, keepDistortion };
}

function withOwnErrors<Result>(call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    return rethrow(error);
  }
}
