import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { root, workspaces } from "../scripts/workspaces.mjs";

describe.each(workspaces.filter(({ isLibrary }) => isLibrary))("the README of $name", ({ folder }) => {
  const read = (...path) => readFileSync(join(root, folder, ...path), "utf8");
  const readme = read("README.md");
  const api = readdirSync(join(root, folder, "api"))
    .map((file) => read("api", file))
    .join("");
  const unmentioned = (names) =>
    [...new Set(names)].filter((name) => !new RegExp(`\\b${name}\\b`).test(readme));

  test("names every exported function, class and constant", () => {
    const names = [...api.matchAll(/^export (?:function|class|const) (\w+)/gm)].map(([, name]) => name);
    expect(names).not.toEqual([]);
    expect(unmentioned(names)).toEqual([]);
  });

  const [, union] = /^export type \w+ErrorCode =([^;]*);/m.exec(api.replace(/\/\*\*.*?\*\//gs, "")) ?? [];
  if (!union) return;

  test("names every error code, and has the sections that all packages have", () => {
    expect(unmentioned([...union.matchAll(/"([\w-]+)"/g)].map(([, code]) => code))).toEqual([]);
    expect(readme.match(/^## (Install|Errors|Limits)/gm)).toEqual(["## Install", "## Errors", "## Limits"]);
  });
});
