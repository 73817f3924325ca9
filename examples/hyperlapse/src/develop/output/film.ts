import { createWhole } from "../files.js";
import { runProgram } from "../programs.js";
import type { Job } from "./frames.js";

const DEFAULT_FRAMES_PER_SECOND = 25;
/** Players and H.264's levels give up on much more than 4K. */
const FILTER =
  "scale='min(iw,3840)':'min(ih,3840)':force_original_aspect_ratio=decrease:force_divisible_by=2:out_color_matrix=bt709:out_range=tv,format=yuv420p";
const COLOUR = "-colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1 -color_range tv";
/** Steadied frames leave little motion to search for, so the quickest preset does if its coding is switched back on. */
const CODEC = "-c:v libx264 -preset ultrafast -x264-params cabac=1:deblock=0,0 -crf 20 -movflags +faststart";

/** Joins the rendered frames into an MP4 for viewing. The frames remain the master. */
export function encodeFilm({ folder, project, shoot, signal }: Job, framesPerSecond?: number): Promise<void> {
  const rate = framesPerSecond ?? shoot.framesPerSecond ?? DEFAULT_FRAMES_PER_SECOND;
  const pattern = folder.framePattern(project.render.format ?? "jpg");
  const source = ["-nostdin", "-v", "error", "-framerate", `${rate}`, "-start_number", "1", "-i", pattern];
  // Each thread holds frames of its own, so their number must not grow with the machine.
  const target = ["-vf", FILTER, ...`-threads 3 ${CODEC} ${COLOUR} -f mp4`.split(" ")];
  return createWhole(folder.film, folder.scratch, (partial) =>
    runProgram("ffmpeg", [...source, ...target, `file:${partial}`], {
      purpose: "make film.mp4",
      cwd: folder.root,
      signal,
    }),
  );
}
