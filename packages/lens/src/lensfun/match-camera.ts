import type { CameraEntry, LensDatabase } from "./database.js";
import { prefer, shareWord, spellingsOf, wordsOf } from "./names.js";
import type { LensQuery } from "./query.js";

export function matchCamera({ cameras }: LensDatabase, query: LensQuery): CameraEntry | undefined {
  const maker = wordsOf(query.cameraMaker ?? "");
  const words = wordsOf(query.cameraModel ?? "");
  if (words.length === 0) return undefined;
  let matches: readonly CameraEntry[] = cameras.filter((camera) => {
    const spellings = spellingsOf(camera);
    if (maker.length > 0 && !shareWord(maker, spellings.maker)) return false;
    const wanted = words.filter((word) => !spellings.maker.includes(word)).join("");
    return spellings.names.some((name) => name.join("") === wanted);
  });
  const aspectRatio = Math.max(query.width, query.height) / Math.min(query.width, query.height);
  matches = prefer(matches, ({ model }) => model === query.cameraModel);
  matches = prefer(matches, ({ variant = "" }) => {
    const [long = 0, short = 0] = variant.split(":").map(Number);
    return Math.abs(long / short - aspectRatio) < 0.03;
  });
  matches = prefer(matches, ({ variant }) => variant === undefined);
  const [first] = matches;
  const agree = matches.every(
    ({ mount, cropFactor }) => mount === first!.mount && Math.abs(cropFactor / first!.cropFactor - 1) < 0.04,
  );
  return agree ? first : undefined;
}

/** Lensfun gives a built-in lens a mount of its own, whose name starts in lower case. */
export function hasBuiltInLens({ mount }: CameraEntry): boolean {
  return /^[a-z]/.test(mount);
}

export function mountsFor({ mounts }: LensDatabase, camera: CameraEntry): Set<string> {
  return new Set([
    camera.mount,
    ...mounts.flatMap(({ name, accepts }) => (name === camera.mount ? accepts : [])),
  ]);
}
