import { existsSync } from "node:fs";
import { mkdir, mkdtemp, rm } from "node:fs/promises";
import { availableParallelism, tmpdir } from "node:os";
import { basename, dirname, extname, join } from "node:path";
import { correctImage, type Fit, type Lens } from "@ediza/lens";
import { HyperlapseError } from "../failure.js";
import { isWithin, writeWhole } from "./files.js";
import { decode, type Header, type QuarterTurn, readHeader } from "./image/decode.js";
import { encode, type Format } from "./image/encode.js";
import { captureTags } from "./image/exif.js";
import { type InputFile, kindOf, scanInput } from "./input/scan.js";
import { describeDamage, openShoot, type Shot } from "./input/shoot.js";
import { loadLens, lookUpLens } from "./lenses.js";
import { type Control, collect, inOrder } from "./progress.js";
import { DEFAULT_QUALITY, requireNamedFiles } from "./settings.js";

export interface CorrectOptions extends Control {
  /** A photo, or a folder of them. */
  input: string;
  /** A folder; for one photo, also a .jpg or .png file. */
  out: string;
  /** The path of a profile. Defaults to Lensfun's for the lens that each photo's EXIF names. */
  lens?: string;
  /** Defaults to "fill". */
  fit?: Fit;
  rotate?: QuarterTurn;
  pp3?: string;
  format?: Format;
  quality?: number;
}

export type CorrectedPhoto = { name: string } & ({ path: string; lens: string } | { problem: string });

/** Straightens photos one by one. One that fails is reported in its result, and does not stop the others. */
export async function correct(
  options: CorrectOptions,
): Promise<{ photos: CorrectedPhoto[]; notes: string[] }> {
  const { input, out, pp3, signal } = options;
  const listing = await scanInput(input, { prefersRaw: pp3 !== undefined });
  if (listing.files[0]!.kind === "video") {
    throw new HyperlapseError(
      "no-frames",
      `${listing.files[0]!.name} is not a photo. For a video, use hyperlapse develop.`,
    );
  }
  await requireNamedFiles(options);
  const targets = targetsFor(listing.files, options);
  if (targets.some((target) => isWithin(target, input))) {
    throw new HyperlapseError(
      "out-in-input",
      `--out ${out} would write into the input ${input}. Choose another place.`,
    );
  }
  // Beside IMG_0001.CR2, the name IMG_0001.jpg may be that of the camera's own JPEG.
  const sibling = targets.find(
    (target) => target !== out && existsSync(target) && isSameFolder(target, listing.files[0]!.path),
  );
  if (sibling) {
    throw new HyperlapseError(
      "out-in-input",
      `${sibling} would be replaced. Give --out another folder, or a file's name.`,
    );
  }

  const scratch = await mkdtemp(join(tmpdir(), "hyperlapse-"));
  try {
    const { shots, notes } = await openShoot(listing, {
      scratch,
      pp3,
      deep: formatOf(targets[0]!) === "png",
      signal,
    });
    const photos = inOrder(
      "Correcting",
      [...shots.entries()],
      2,
      options,
      async ([i, shot]): Promise<CorrectedPhoto> => {
        try {
          return { name: shot.name, path: targets[i]!, lens: await correctPhoto(shot, targets[i]!, options) };
        } catch (error) {
          return { name: shot.name, problem: `${describeDamage(error, signal)}.` };
        }
      },
    );
    return { photos: await collect(photos), notes };
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

function isSameFolder(one: string, other: string): boolean {
  return isWithin(dirname(one), dirname(other)) && isWithin(dirname(other), dirname(one));
}

function formatOf(path: string): Format | undefined {
  return ({ ".jpg": "jpg", ".jpeg": "jpg", ".png": "png" } as const)[extname(path).toLowerCase()];
}

function targetsFor(files: InputFile[], { out, format }: CorrectOptions): string[] {
  if (kindOf(out)) {
    if (format && formatOf(out) && format !== formatOf(out)) {
      throw new HyperlapseError(
        "bad-option",
        `--out ${out} is not a ${format} file, as --format asks. Leave one out.`,
      );
    }
    if (files.length === 1 && formatOf(out)) return [out];
    const reason =
      files.length > 1
        ? `one file, but there are ${files.length} photos. Give a folder`
        : "not a .jpg or .png file. PNG keeps 16 bits";
    throw new HyperlapseError("bad-option", `--out ${out} is ${reason}.`);
  }
  const taken = new Set<string>();
  return files.map(({ name }) => {
    const extension = format ?? (/\.(png|tiff?)$/i.test(name) ? "png" : "jpg");
    const plain = `${basename(name, extname(name))}.${extension}`;
    // a.png and a.tif would both become a.png.
    const unique = taken.has(plain.toLowerCase()) ? `${name}.${extension}` : plain;
    taken.add(unique.toLowerCase());
    return join(out, unique);
  });
}

/** Resolves to the name of the profile that was used. */
async function correctPhoto(shot: Shot, target: string, options: CorrectOptions): Promise<string> {
  const { fit = "fill", rotate = 0, quality = DEFAULT_QUALITY, signal } = options;
  const format = formatOf(target)!;
  const header = await readHeader(await shot.locate(), rotate);
  const lens = options.lens ? await loadLens(options.lens, header) : await lensFromExif(header);
  const picture = await decode(header, header, format === "png");
  const straight = await correctImage(picture, lens, {
    fit,
    interpolation: "cubic",
    threads: availableParallelism(),
    signal,
  });
  const file = await encode(straight, { format, quality, icc: header.icc, exif: await captureTags(header) });
  await mkdir(dirname(target), { recursive: true });
  await writeWhole(target, file);
  return lens.name ?? options.lens!;
}

async function lensFromExif(header: Header): Promise<Lens> {
  const { match, name } = await lookUpLens(header);
  if (match?.lens) return match.lens;
  const closest = match?.candidates.length ? ` (closest: ${match.candidates.slice(0, 3).join("; ")})` : "";
  const reason = name ? `Lensfun has no certain profile for "${name}"${closest}` : "Its EXIF names no lens";
  throw new HyperlapseError(
    "lens-unknown",
    `${reason}. Give a profile with --lens; hyperlapse calibrate makes one.`,
  );
}
