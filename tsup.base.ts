import type { Options } from "tsup";

/** `npm run typecheck` checks the types, so a first build need not wait for that. */
export const declarations = { compilerOptions: { noCheck: true } };

/** Build settings that every library shares. `entry` maps each output name to its source file. */
export function libraryConfig(entry: Record<string, string>, overrides: Options = {}): Options {
  return {
    entry,
    format: ["esm", "cjs"],
    target: "es2022",
    dts: declarations,
    // Subpaths share chunks in CommonJS too, so `instanceof` holds for a package's error class.
    splitting: true,
    esbuildOptions(options, { format }) {
      if (format !== "cjs") return;
      // tsup's CommonJS splitting rewrites `?.` and `??` as closure calls, and renames a class with fields to
      // `_class`. esbuild's own rewriting of both costs nothing.
      options.supported = { "optional-chain": false, "nullish-coalescing": false };
      options.tsconfig = undefined;
      options.tsconfigRaw = { compilerOptions: { strict: true, useDefineForClassFields: false } };
    },
    removeNodeProtocol: false,
    ...overrides,
  };
}
