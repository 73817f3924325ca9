import { existsSync, statSync } from "node:fs";
import { mkdir, readdir, rm } from "node:fs/promises";
import { join, resolve } from "node:path";
import { HyperlapseError } from "../../failure.js";
import { readNamed } from "../../read-named.js";
import { isWithin, writeWhole } from "../files.js";
import type { Format } from "../image/encode.js";
import { formatProject, type Project, parseProject } from "./solution-file.js";

const FRAME_NAME = /^frame-\d{5,}\.(jpg|png)$/;
const FRAME_DIGITS = 5;
/** A frame takes under 1000 bytes. */
const MAX_SOLUTION_BYTES = 64 * 2 ** 20;

/** Where `develop` keeps each thing it writes. */
export class OutputFolder {
  readonly root: string;
  readonly frames: string;
  /** Unfinished files and converted input. It is removed once the film is complete. */
  readonly scratch: string;
  readonly solution: string;
  readonly lens: string;
  readonly report: string;
  readonly film: string;

  constructor(path: string) {
    this.root = resolve(path);
    this.frames = join(this.root, "frames");
    this.scratch = join(this.root, ".hyperlapse-work");
    this.solution = join(this.root, "solution.json");
    this.lens = join(this.root, "lens.json");
    this.report = join(this.root, "report.html");
    this.film = join(this.root, "film.mp4");
  }

  /** `frame` counts from 0, the file names from 1. */
  framePath(frame: number, format: Format): string {
    return join(this.frames, `frame-${String(frame + 1).padStart(FRAME_DIGITS, "0")}.${format}`);
  }

  /** For ffmpeg, relative to `root`. */
  framePattern(format: Format): string {
    return `frames/frame-%0${FRAME_DIGITS}d.${format}`;
  }

  /** `lens` is the profile that was given, which may be this folder's own. */
  async create(input: string, lens: string | undefined): Promise<void> {
    const overlaps = [this.frames, this.scratch, this.film].some(
      (own) => isWithin(input, own) || isWithin(own, input),
    );
    if (overlaps) {
      throw new HyperlapseError(
        "out-in-input",
        `--out ${this.root} would write into the input ${input}. Choose a folder outside it.`,
      );
    }
    if (existsSync(this.root) && !statSync(this.root).isDirectory()) {
      throw new HyperlapseError("out-is-file", `--out ${this.root} is a file. Give a folder.`);
    }
    const results = [this.film, this.report, ...(lens && isWithin(lens, this.lens) ? [] : [this.lens])];
    const taken = [...results, ...(await this.renderedFrames())].find((path) => existsSync(path));
    // The solution is written first, so results without one are somebody else's.
    if (taken && !existsSync(this.solution)) {
      const message = `${taken} would be replaced, and no solution.json shows that develop made it. Move it, or choose another --out.`;
      throw new HyperlapseError("out-not-empty", message);
    }
    await mkdir(this.frames, { recursive: true });
    await mkdir(this.scratch, { recursive: true });
  }

  async write(path: string, content: string | Uint8Array): Promise<void> {
    // Another worker removes it when it completes the film.
    await mkdir(this.scratch, { recursive: true });
    await writeWhole(path, content, this.scratch);
  }

  async loadProject(): Promise<Project | undefined> {
    return existsSync(this.solution)
      ? parseProject(await readNamed("solution", this.solution, MAX_SOLUTION_BYTES), this.solution)
      : undefined;
  }

  /** What was rendered from another solution goes first, so that whatever is there always belongs to the saved one. */
  async replaceProject(project: Project): Promise<void> {
    for (const path of [this.report, this.film, ...(await this.renderedFrames())])
      await rm(path, { force: true });
    await this.write(this.solution, formatProject(project));
  }

  private async renderedFrames(): Promise<string[]> {
    const names = existsSync(this.frames) ? await readdir(this.frames) : [];
    return names.filter((name) => FRAME_NAME.test(name)).map((name) => join(this.frames, name));
  }

  removeScratch(): Promise<void> {
    return rm(this.scratch, { recursive: true, force: true });
  }
}
