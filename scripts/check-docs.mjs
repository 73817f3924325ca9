// Type-checks every `ts` block of the Markdown files, runs those not marked `no-run`, and follows local links.
// Usage: node scripts/check-docs.mjs [FILE.md ...]
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import ts from "typescript";
import { root } from "./workspaces.mjs";

const FENCE = /^```(.*)\n([\s\S]*?)^```$/gm;
const RUN_LIMIT_MS = 120_000;

const tracked = () =>
  execFileSync("git", ["ls-files", "*.md"], { cwd: root, encoding: "utf8" }).trim().split("\n");
const named = process.argv.slice(2).map((path) => relative(root, resolve(path)));
const pages = (named.length > 0 ? named : tracked()).map((path) => ({
  path,
  text: readFileSync(join(root, path), "utf8"),
}));

function anchors(text) {
  const headings = [...text.replace(FENCE, "").matchAll(/^#+ (.*)$/gm)];
  return headings.map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

function brokenLinks({ path, text }) {
  const prose = text.replace(FENCE, "").replace(/`[^`\n]*`/g, "");
  return [...prose.matchAll(/\]\((?![a-z]+:)([^)#\s]*)(?:#([^)\s]*))?\)/g)].flatMap(
    ([link, file, anchor]) => {
      const target = file ? join(root, dirname(path), file) : join(root, path);
      const found = existsSync(target) && (!anchor || anchors(readFileSync(target, "utf8")).includes(anchor));
      if (!found) return `${path}: ${link.slice(1)} leads nowhere`;
      const isOnNpm = /^(packages|examples)\/[^/]+\/README\.md$/.test(path);
      return isOnNpm && file.startsWith("../") ? `${path}: ${link.slice(1)} leads out of the package` : [];
    },
  );
}

function extractExamples({ path, text }, folder) {
  return [...text.matchAll(FENCE)].flatMap(({ 1: info, 2: code, index }) => {
    const [language, ...marks] = info.trim().split(/\s+/);
    if (language !== "ts" && language !== "typescript") return [];
    const line = text.slice(0, index).split("\n").length;
    const file = join(folder, `${path.replace(/\W/g, "-")}-${line}.mts`);
    writeFileSync(file, code);
    return { path, line, file, code, runs: !marks.includes("no-run") };
  });
}

function typeErrors(examples) {
  const program = ts.createProgram(
    examples.map(({ file }) => file),
    {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      target: ts.ScriptTarget.ES2023,
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      moduleDetection: ts.ModuleDetectionKind.Force,
      types: ["node"],
      typeRoots: [join(root, "node_modules/@types")],
    },
  );
  return ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const example = examples.find((candidate) => file && resolve(file.fileName) === candidate.file);
    const place = example
      ? `${example.path}:${example.line + 1 + file.getLineAndCharacterOfPosition(start).line}`
      : file?.fileName;
    return `${place}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
  });
}

function runError({ path, line, file, code }) {
  const compilerOptions = { module: ts.ModuleKind.ESNext, target: ts.ScriptTarget.ES2022 };
  const script = file.replace(/\.mts$/, ".mjs");
  writeFileSync(script, ts.transpileModule(code, { compilerOptions }).outputText);
  const cwd = mkdtempSync(`${file}-`);
  const { status, stderr, error } = spawnSync(process.execPath, [script], { cwd, timeout: RUN_LIMIT_MS });
  return status === 0 ? [] : `${path}:${line}: the example failed\n${error ?? stderr}`;
}

// Inside the repository, the examples find the packages by name.
const cache = join(root, "node_modules/.cache");
mkdirSync(cache, { recursive: true });
const folder = mkdtempSync(join(cache, "docs-"));
try {
  const examples = pages.flatMap((page) => extractExamples(page, folder));
  const runnable = examples.filter(({ runs }) => runs);
  const faults = [...pages.flatMap(brokenLinks), ...typeErrors(examples), ...runnable.flatMap(runError)];
  for (const fault of faults) console.error(fault);
  console.log(
    `Docs: ${examples.length} examples type-checked, ${runnable.length} run, ${faults.length} faults.`,
  );
  process.exitCode = faults.length > 0 ? 1 : 0;
} finally {
  rmSync(folder, { recursive: true });
}
