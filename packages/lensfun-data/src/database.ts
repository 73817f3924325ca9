import { cameras, edition, lenses, mounts, version } from "../data/lensfun.js";

type Rows = readonly (readonly number[])[];

interface Named {
  readonly maker: string;
  readonly model: string;
  readonly aliases?: readonly string[];
  readonly cropFactor: number;
}

/** A `LensDatabase` of `@ediza/lens`, whose types describe each field. */
export interface LensfunDatabase {
  readonly version: number;
  /** The date of the Lensfun edition, as YYYY-MM-DD. */
  readonly edition: string;
  readonly lenses: readonly (Named & {
    readonly mounts: readonly string[];
    readonly aspectRatio: number;
    readonly projection?: "equidistant" | "equisolid" | "stereographic" | "orthographic" | "thoby" | "other";
    readonly center?: readonly [x: number, y: number];
    readonly focalRange?: readonly [min: number, max: number];
    readonly distortion?: { readonly model: "poly3" | "poly5" | "ptlens"; readonly rows: Rows };
    readonly tca?: Rows;
    readonly vignetting?: Rows;
    readonly realFocal?: Rows;
  })[];
  readonly cameras: readonly (Named & { readonly variant?: string; readonly mount: string })[];
  readonly mounts: readonly { readonly name: string; readonly accepts: readonly string[] }[];
}

const parsed: { -readonly [Name in keyof LensfunDatabase]?: LensfunDatabase[Name] } = {};

/** The Lensfun database, for `findLens`. Each table is parsed when it is first read. */
export const database: LensfunDatabase = {
  version,
  edition,
  get lenses() {
    parsed.lenses ??= JSON.parse(lenses);
    return parsed.lenses!;
  },
  get cameras() {
    parsed.cameras ??= JSON.parse(cameras);
    return parsed.cameras!;
  },
  get mounts() {
    parsed.mounts ??= JSON.parse(mounts);
    return parsed.mounts!;
  },
};
