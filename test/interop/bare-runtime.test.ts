import { createContext, runInContext } from "node:vm";
import { expect, test } from "vitest";
import { root, workspaces } from "../../scripts/workspaces.mjs";
import { bundle } from "../support/bundle.js";
import { firstCalls } from "../support/first-calls.mjs";

/** Expo's decoder, and the usual polyfills, know one encoding. */
class Utf8Decoder extends TextDecoder {
  constructor(encoding = "utf-8", options = {}) {
    if (!/^utf-?8$/i.test(encoding)) throw new RangeError(`Unknown encoding: ${encoding}`);
    super(encoding, options);
  }
}

/** What a React Native app adds to the language. It has no DOM, Buffer, workers or WebAssembly. */
const HOST = {
  setTimeout,
  clearTimeout,
  queueMicrotask,
  AbortController,
  URL,
  TextEncoder,
  TextDecoder: Utf8Decoder,
  console,
};

test.each(workspaces.filter(({ isLibrary }) => isLibrary))(
  "$name runs with only React Native's globals",
  async ({ name }) => {
    const { code } = await bundle(`
      import * as library from "@ediza/${name}";
      import { firstCalls } from ${JSON.stringify(`${root}test/support/first-calls.mjs`)};
      globalThis.firstCall = async () => JSON.stringify(await firstCalls["${name}"].use(library));`);
    const context = createContext({ ...HOST });
    runInContext(
      "delete globalThis.WebAssembly; delete globalThis.SharedArrayBuffer; delete globalThis.Atomics",
      context,
    );
    // Vite wraps a dynamic import in a helper that reads `import.meta`, which a script lacks.
    runInContext(`"use strict"; ${code.replaceAll("import.meta", "({})")}`, context);
    expect(JSON.parse(await context.firstCall())).toEqual(firstCalls[name].expected);
  },
);
