import { HyperlapseError } from "../../failure.js";
import { fingerprint } from "../files.js";
import type { Control } from "../progress.js";
import { collect, inOrder } from "../progress.js";
import { convertRaw } from "./raw.js";
import type { Listing } from "./scan.js";
import { extractVideo } from "./video.js";

export interface Shot {
  name: string;
  /** Changes when the file does. */
  fingerprint: string;
  /** Resolves to a file that sharp reads. A RAW file is converted on the first call. */
  locate(): Promise<string>;
}

/** The frames of a folder or a video. */
export interface Shoot {
  shots: Shot[];
  notes: string[];
  /** Of a video. */
  framesPerSecond?: number;
}

export interface ShootOptions extends Control {
  scratch: string;
  pp3?: string;
  /** Keep 16 bits of RAW files. */
  deep?: boolean;
}

export async function openShoot({ files, notes }: Listing, options: ShootOptions): Promise<Shoot> {
  const { scratch, pp3, deep = false, signal, onProgress } = options;
  const first = files[0]!;
  if (first.kind === "video") {
    onProgress?.({ stage: "Unpacking the video", done: 0, total: 1 });
    const { paths, framesPerSecond } = await extractVideo(first.path, scratch, signal);
    onProgress?.({ stage: "Unpacking the video", done: 1, total: 1 });
    const whole = await fingerprint(first.path);
    const shots = paths.map((path, i) => ({
      name: `${first.name} #${i + 1}`,
      fingerprint: whole,
      locate: async () => path,
    }));
    return { shots, notes, framesPerSecond };
  }

  // RawTherapee uses every core and much memory, so conversions take turns.
  let turn: Promise<unknown> = Promise.resolve();
  const convert = (path: string) => {
    const converted = turn.then(() => convertRaw(path, { pp3, deep, scratch, signal }));
    turn = converted.catch(() => {});
    return converted;
  };
  const shots = inOrder("Listing", files, 8, { signal }, async ({ name, path, kind }): Promise<Shot> => {
    let converted: Promise<string> | undefined;
    return {
      name,
      fingerprint: await fingerprint(path).catch(() => "unreadable"),
      async locate() {
        if (kind !== "raw") return path;
        converted ??= convert(path);
        return converted;
      },
    };
  });
  return { shots: await collect(shots), notes };
}

/** Why one frame cannot be read. A failure that would strike every frame is thrown on instead. */
export function describeDamage(error: unknown, signal?: AbortSignal): string {
  signal?.throwIfAborted();
  if (error instanceof HyperlapseError && error.code === "program-missing") throw error;
  return (error as Error).message
    .trim()
    .split("\n")[0]!
    .replace(/[.:\s]+$/, "");
}
