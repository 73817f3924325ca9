import {
  type CorrectImageOptions,
  type Correction,
  correctImage,
  type ImageLike,
  type ImageSamples,
  planCorrection,
  type ResampledImage,
} from "@ediza/lens";
import { refuse, StabilizeError } from "./error.js";
import { toneTable } from "./light/tone.js";
import { layoutOf } from "./picture.js";
import type { Solution } from "./solution.js";

/** `interpolation` defaults to `"cubic"` here. */
export type RenderOptions = Pick<CorrectImageOptions, "interpolation" | "threads" | "output" | "signal">;

/** Straightens, steadies, crops and deflickers one full-size frame, in a single resample. */
export async function renderFrame<Samples extends ImageSamples>(
  picture: ImageLike<Samples>,
  solution: Solution,
  frame: number,
  options: RenderOptions = {},
): Promise<ResampledImage<Samples>> {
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
  });
}

/** Maps pixels between one frame as it was shot and as it is rendered. */
export function mapFrame(solution: Solution, frame: number): Correction {
  return planCorrection(solution.lens, geometryOf(solution, frame));
}

function geometryOf({ frames, crop, output, keepDistortion }: Solution, frame: number) {
  const { rotation } =
    frames[frame] ?? refuse("frame", frame, `a whole number from 0 to ${frames.length - 1}`);
  return { rotation, crop, size: output, keepDistortion };
}
