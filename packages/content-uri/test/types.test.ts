import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, test } from "vitest";

test("routes and tables infer their types, and misuse does not compile", () => {
  const source = (path) => fileURLToPath(new URL(path, import.meta.url));
  const program = ts.createProgram([source("fixtures/types.ts")], {
    strict: true,
    skipLibCheck: true,
    types: [],
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.Preserve,
    paths: {
      "@ediza/content-uri": [source("../src/index.ts")],
      "@ediza/content-uri/sqlite": [source("../src/sqlite/index.ts")],
    },
  });
  const host = {
    getCanonicalFileName: String,
    getCurrentDirectory: () => source("."),
    getNewLine: () => "\n",
  };
  const fixture = program.getSourceFile(source("fixtures/types.ts"));
  expect(ts.formatDiagnostics(program.getSemanticDiagnostics(fixture), host)).toBe("");
});
