import { readdir, stat } from "node:fs/promises";
import { basename, extname, join, resolve } from "node:path";
import { HyperlapseError } from "../../failure.js";
import { inShootingOrder } from "./order.js";

const EXTENSIONS = {
  picture: "jpg jpeg jpe png tif tiff webp",
  raw: "3fr arw cr2 cr3 crw dcr dng erf iiq kdc mef mos mrw nef nrw orf pef raf raw rw2 rwl sr2 srf srw x3f",
  video: "3gp avi m2ts m4v mkv mov mp4 mpeg mpg mts mxf webm wmv",
};

export type FileKind = keyof typeof EXTENSIONS;

export interface InputFile {
  name: string;
  path: string;
  kind: FileKind;
}

export interface Listing {
  /** Photos in shooting order, or one video. */
  files: InputFile[];
  notes: string[];
}

interface ScanOptions {
  /** Of a RAW file and a picture with the same name, take the RAW file. */
  prefersRaw?: boolean;
  /** A file in the folder that is no frame. */
  except?: string;
}

export function kindOf(name: string): FileKind | undefined {
  const extension = extname(name).slice(1).toLowerCase();
  return (Object.keys(EXTENSIONS) as FileKind[]).find((kind) =>
    EXTENSIONS[kind].split(" ").includes(extension),
  );
}

export async function scanInput(input: string, { prefersRaw, except }: ScanOptions = {}): Promise<Listing> {
  const status = await stat(input).catch((cause: NodeJS.ErrnoException) => {
    const reason = cause.code === "ENOENT" ? "does not exist" : `cannot be opened (${cause.code})`;
    throw new HyperlapseError("no-input", `${input} ${reason}. Give a folder of photos, or a video.`, {
      cause,
    });
  });
  if (!status.isDirectory()) {
    return {
      files: [{ name: basename(input), path: resolve(input), kind: kindOf(input) ?? "video" }],
      notes: [],
    };
  }

  const entries = await visibleEntries(input);
  const names = inShootingOrder(entries.filter((entry) => !entry.isDirectory()).map(({ name }) => name));
  const known = names.flatMap((name): InputFile[] => {
    const [kind, path] = [kindOf(name), resolve(input, name)];
    return kind && path !== (except && resolve(except)) ? [{ name, path, kind }] : [];
  });
  const photos = known.filter(({ kind }) => kind !== "video");
  const stem = ({ name }: InputFile) => basename(name, extname(name)).toLowerCase();
  const preferred = prefersRaw ? "raw" : "picture";
  const covered = new Set(photos.filter(({ kind }) => kind === preferred).map(stem));
  const files =
    photos.length > 0 ? photos.filter((file) => file.kind === preferred || !covered.has(stem(file))) : known;

  if (files.length === 0) {
    const folder = await findPhotosBelow(input, 2);
    const hint =
      folder && folder !== input
        ? `Folders inside it are not searched; try ${folder}.`
        : `${names.length > 0 ? `It has ${someOf(names)}, but` : "It"} needs JPEG, PNG, TIFF, WebP or RAW files, or one video.`;
    throw new HyperlapseError("no-frames", `${input} holds no photos. ${hint}`);
  }
  if (photos.length === 0 && files.length > 1) {
    throw new HyperlapseError(
      "several-videos",
      `${input} holds ${files.length} videos. Name one, such as ${join(input, files[0]!.name)}.`,
    );
  }
  const taken = new Set(files.map(({ name }) => name));
  const left = names.filter((name) => !taken.has(name));
  return { files, notes: left.length > 0 ? [`Not used as frames: ${someOf(left)}.`] : [] };
}

function someOf(names: string[]): string {
  return `${names.slice(0, 8).join(", ")}${names.length > 8 ? ` and ${names.length - 8} more` : ""}`;
}

/** Names with a leading dot belong to the system, such as the "._IMG_0001.JPG" that macOS leaves on cards. */
async function visibleEntries(folder: string) {
  return (await readdir(folder, { withFileTypes: true })).filter(({ name }) => !name.startsWith("."));
}

/** A card keeps its photos two folders down, as in DCIM/100CANON, beside folders that hold none. */
async function findPhotosBelow(folder: string, depth: number): Promise<string | undefined> {
  const entries = await visibleEntries(folder).catch(() => []);
  if (entries.some((entry) => !entry.isDirectory() && kindOf(entry.name))) return folder;
  for (const entry of depth > 0 ? entries.filter((each) => each.isDirectory()) : []) {
    const found = await findPhotosBelow(join(folder, entry.name), depth - 1);
    if (found) return found;
  }
  return undefined;
}
