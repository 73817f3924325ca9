import type { Options } from "tsup";

/** Build settings that every library shares. `entry` maps each output name to its source file. */
export function libraryConfig(entry: Record<string, string>, overrides: Options = {}): Options {
  return {
    entry,
    format: ["esm", "cjs"],
    target: "es2022",
    dts: true,
    // Subpaths share chunks in CommonJS too, so `instanceof` holds for a package's error class.
    splitting: true,
    esbuildOptions(options, { format }) {
      // tsup's CommonJS splitting rewrites `?.` and `??` as closure calls. esbuild's own rewriting costs nothing.
      if (format === "cjs") options.supported = { "optional-chain": false, "nullish-coalescing": false };
    },
    removeNodeProtocol: false,
    ...overrides,
  };
}
