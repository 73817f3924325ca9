import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { renderFrame, type Solution } from "@ediza/stabilize";
import { HyperlapseError } from "../../failure.js";
import { decode, type Header, type Pixels, type QuarterTurn, readHeader } from "../image/decode.js";
import { encode } from "../image/encode.js";
import { captureTags } from "../image/exif.js";
import { describeDamage, type Shoot } from "../input/shoot.js";
import { type Control, collect, inOrder } from "../progress.js";
import { DEFAULT_QUALITY } from "../settings.js";
import type { OutputFolder } from "./folder.js";
import type { Project } from "./solution-file.js";

export interface Job extends Control {
  shoot: Shoot;
  project: Project;
  folder: OutputFolder;
  /** Full-size pictures that tracking left behind, by frame. Rendering takes them out. */
  decoded?: Map<number, Pixels>;
}

export interface RenderedFrame {
  frame: number;
  header: Header;
  before: Pixels;
  /** Its memory is reused for a later frame. */
  after: Pixels;
}

/** Frames in work at once may take about this much, whatever their number. */
const MEMORY_BUDGET_BYTES = 420e6;

/** The frame whose picture stands in for one that has none: the last readable one before it, else the next. */
export function pictureFor({ frames }: Solution, frame: number): number {
  for (let earlier = frame; earlier >= 0; earlier--) if (frames[earlier]!.flag !== "missing") return earlier;
  return frames.findIndex(({ flag }) => flag !== "missing");
}

export async function openFrame({ shoot, project }: Job, frame: number): Promise<Header> {
  return readHeader(await shoot.shots[frame]!.locate(), (project.settings.rotate ?? 0) as QuarterTurn);
}

/** Renders those of `frames` that are not there yet, and resolves to how many that were. */
export async function renderFrames(
  job: Job,
  frames: readonly number[],
  onRendered?: (rendered: RenderedFrame) => Promise<void>,
): Promise<number> {
  const { project, folder, signal } = job;
  const { solution } = project;
  const { format = "jpg", quality = DEFAULT_QUALITY, width } = project.render;
  const deep = format === "png";
  const cores = availableParallelism();
  const bytesPerFrame = 2 * 3 * solution.width * solution.height * (deep ? 2 : 1);
  const atOnce = Math.max(1, Math.min(cores + 2, Math.floor(MEMORY_BUDGET_BYTES / bytesPerFrame)));
  // The first touch of fresh memory costs more than the resampling, so results are written into used arrays.
  const spare: Pixels[] = [];

  async function render(frame: number): Promise<void> {
    const source = pictureFor(solution, frame);
    const { header, picture } = await read(job, source, deep);
    const output = spare.findLast(({ data }) => data.BYTES_PER_ELEMENT === picture.data.BYTES_PER_ELEMENT);
    if (output) spare.splice(spare.indexOf(output), 1);
    const rendered = await renderFrame(picture, solution, source, {
      output,
      signal,
      threads: Math.max(1, cores >> 1),
    });
    const file = await encode(rendered, {
      format,
      quality,
      width,
      icc: header.icc,
      exif: await captureTags(header),
    });
    await Promise.all([
      folder.write(folder.framePath(frame, format), file),
      onRendered?.({ frame, header, before: picture, after: rendered }),
    ]);
    spare.push(rendered);
  }

  const due = frames.filter((frame) => !existsSync(folder.framePath(frame, format)));
  await collect(inOrder("Rendering", due, atOnce, job, render));
  return due.length;
}

async function read(job: Job, frame: number, deep: boolean) {
  try {
    const header = await openFrame(job, frame);
    const kept = deep && header.metadata.depth === "ushort" ? undefined : job.decoded?.get(frame);
    job.decoded?.delete(frame);
    return { header, picture: kept ?? (await decode(header, job.project.solution, deep)) };
  } catch (cause) {
    const message = `${job.shoot.shots[frame]!.name} can no longer be read: ${describeDamage(cause, job.signal)}. Put it back and run again.`;
    throw new HyperlapseError("unreadable-frame", message, { cause });
  }
}
