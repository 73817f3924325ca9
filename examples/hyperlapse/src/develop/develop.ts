import { basename, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { HyperlapseError } from "../failure.js";
import type { Report, ReportSite } from "../report/model.js";
import { renderReport } from "../report/render.js";
import { analyse } from "./analyse.js";
import { isWithin } from "./files.js";
import { scaledToWidth } from "./image/encode.js";
import { scanInput } from "./input/scan.js";
import { openShoot, type Shoot } from "./input/shoot.js";
import { lensJson } from "./lenses.js";
import { MAX_SCALED_HEIGHT } from "./limits.js";
import { encodeFilm } from "./output/film.js";
import { OutputFolder } from "./output/folder.js";
import { type Job, renderFrames } from "./output/frames.js";
import { Previews } from "./output/previews.js";
import { buildReport } from "./output/report.js";
import type { Project } from "./output/solution-file.js";
import type { Control } from "./progress.js";
import {
  type RenderSettings,
  recordRenderSettings,
  recordSolveSettings,
  type SolveSettings,
} from "./settings.js";

export interface DevelopOptions extends SolveSettings, RenderSettings, Control {
  /** A folder of photos, or a video. */
  input: string;
  out: string;
  /** Defaults to the position in the photos' EXIF. */
  site?: ReportSite;
  /** Defaults to the name of the input. */
  title?: string;
  /** Whether to make OUT/film.mp4. Defaults to true. */
  video?: boolean;
  framesPerSecond?: number;
}

export interface Outcome {
  project: Project;
  folder: OutputFolder;
  /** How many frames this run rendered. The others were there already, or not asked for. */
  rendered: number;
  notes: readonly string[];
}

export interface Developed extends Outcome {
  report: Report;
  reportPath: string;
  /** Absent if none was made; the notes then say why. */
  filmPath?: string;
}

/** Solves, renders and reports. It takes up whatever an earlier run with the same input and settings finished. */
export async function develop(options: DevelopOptions): Promise<Developed> {
  const job = await prepare(options, false);
  const { project, folder } = job;
  const previews = new Previews(job);
  const rendered = await renderFrames(job, [...project.inputs.keys()], (frame) => previews.take(frame));
  const about = { title: options.title ?? basename(resolve(options.input)), site: options.site };
  const [built, filmProblem] = await Promise.all([
    previews.finish().then((pictures) => buildReport(job, pictures, about)),
    options.video === false ? undefined : filmOrProblem(job, options.framesPerSecond),
  ]);
  const report = { ...built, notes: filmProblem ? [...built.notes, filmProblem] : built.notes };
  await folder.write(folder.report, renderReport(report));
  await folder.removeScratch();
  const filmPath = options.video === false || filmProblem ? undefined : folder.film;
  return { project, folder, rendered, notes: report.notes, report, reportPath: folder.report, filmPath };
}

/** Saves the solution and the lens, and renders nothing. */
export async function solveOnly(options: DevelopOptions): Promise<Outcome> {
  const { project, folder, shoot } = await prepare(options, false);
  return { project, folder, rendered: 0, notes: [...shoot.notes, ...project.notes] };
}

/** Renders frames `first` to `last`, counted from 1, with the saved solution and its settings. */
export async function renderSlice(
  options: DevelopOptions,
  [first, last]: readonly [number, number],
): Promise<Outcome> {
  const job = await prepare(options, true);
  const { project, folder } = job;
  const frames = [...project.inputs.keys()].slice(first - 1, last);
  if (frames.length === 0) {
    throw new HyperlapseError(
      "bad-option",
      `--frames starts at ${first}, but there are only ${project.inputs.length} frames.`,
    );
  }
  return { project, folder, rendered: await renderFrames(job, frames), notes: [] };
}

/** `keepsSaved` is for a worker among many, which must never replace what the others are rendering from. */
async function prepare(options: DevelopOptions, keepsSaved: boolean): Promise<Job> {
  const { input, mask, pp3, lens, signal, onProgress } = options;
  const listing = await scanInput(input, { prefersRaw: pp3 !== undefined, except: mask });
  const settings = await recordSolveSettings(options);
  const asked = recordRenderSettings(options);
  const folder = new OutputFolder(options.out);
  await folder.create(input, lens);
  const saved = await folder.loadProject();
  const render = keepsSaved && saved ? saved.render : asked;
  const shoot = await openShoot(listing, {
    scratch: folder.scratch,
    pp3,
    deep: render.format === "png",
    signal,
    onProgress,
  });
  const job = { shoot, folder, signal, onProgress };
  if (keepsSaved && saved) {
    const given = {
      ...settings,
      ...asked,
      ...(listing.files.some(({ kind }) => kind === "raw") && { pp3: settings.pp3 }),
    };
    requireMatch(saved, shoot, given, folder.solution);
    return { ...job, project: saved };
  }

  const isCurrent = (other: Project | undefined): other is Project =>
    other !== undefined &&
    changedInput(other, shoot) === undefined &&
    isDeepStrictEqual(other.settings, settings);
  const { decoded, ...solved } = isCurrent(saved)
    ? { ...saved, decoded: undefined }
    : await solveShoot(shoot, options);
  const project = { ...solved, settings, render };
  const scaled = render.width && scaledToWidth(project.solution.output, render.width);
  if (scaled && scaled.height > MAX_SCALED_HEIGHT) {
    const message = `--width ${scaled.width} makes the frames ${scaled.height} pixels high, and the most is ${MAX_SCALED_HEIGHT}.`;
    throw new HyperlapseError("limit-exceeded", message);
  }
  // Another worker may have saved the same solution meanwhile, and rendered from it.
  const latest = saved ?? (await folder.loadProject());
  if (!(isCurrent(latest) && isDeepStrictEqual(latest.render, render))) await folder.replaceProject(project);
  // Rewriting the profile that was given would change its fingerprint, and with that the settings.
  if (!(lens && isWithin(lens, folder.lens)))
    await folder.write(folder.lens, await lensJson(project.solution.lens));
  return { ...job, project, decoded };
}

async function solveShoot(shoot: Shoot, options: DevelopOptions) {
  const { problems, ...analysis } = await analyse(shoot, options, options);
  const inputs = shoot.shots.map(({ name, fingerprint }, frame) => ({
    name,
    fingerprint,
    problem: problems[frame],
  }));
  return { inputs, ...analysis };
}

/** Says how the input differs from the one that was solved, if it does. */
function changedInput({ inputs }: Project, { shots }: Shoot): string | undefined {
  if (inputs.length !== shots.length)
    return `is for ${inputs.length} frames, but the input has ${shots.length}`;
  // A copy to or from macOS can spell an accent as two characters.
  const changed = shots.find(
    (shot, i) =>
      shot.name.normalize() !== inputs[i]!.name.normalize() || shot.fingerprint !== inputs[i]!.fingerprint,
  );
  return changed && `was made before ${changed.name} changed`;
}

function requireMatch(saved: Project, shoot: Shoot, given: object, path: string): void {
  const savedSettings: Record<string, unknown> = { ...saved.settings, ...saved.render };
  const [other] =
    Object.entries(given).find(([name, value]) => !isDeepStrictEqual(savedSettings[name], value)) ?? [];
  const difference = changedInput(saved, shoot) ?? (other && `was made with another setting of ${other}`);
  if (!difference) return;
  throw new HyperlapseError(
    "stale-solution",
    `${path} ${difference}. Run with --solve-only first, then render the slices.`,
  );
}

/** The frames are the result, so a film that cannot be made is a note and not a failure. */
async function filmOrProblem(job: Job, framesPerSecond: number | undefined): Promise<string | undefined> {
  try {
    await encodeFilm(job, framesPerSecond);
    return undefined;
  } catch (error) {
    if (error instanceof HyperlapseError) return error.message;
    throw error;
  }
}
