// Writes each library entry's public API to packages/<name>/api/. With --check, compares instead.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CompilerState, Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { root, workspaces } from "./workspaces.mjs";

const checking = process.argv.includes("--check");
const scratch = join(root, "node_modules/.cache/api");
const libraries = workspaces.filter(({ isLibrary }) => isLibrary);
const faults = [];

const entries = libraries.flatMap(({ folder, manifest, entries }) =>
  entries.map(([subpath, target]) => {
    const projectFolder = join(root, folder);
    const types = join(projectFolder, target.import.types);
    const config = ExtractorConfig.prepare({
      configObjectFullPath: undefined,
      packageJsonFullPath: join(projectFolder, "package.json"),
      configObject: {
        projectFolder,
        mainEntryPointFilePath: types,
        newlineKind: "lf",
        compiler: {
          overrideTsconfig: {
            extends: join(root, "tsconfig.base.json"),
            compilerOptions: { lib: ["es2023", "dom"] },
            files: [types],
          },
        },
        apiReport: {
          enabled: true,
          includeForgottenExports: true,
          reportFileName: "entry",
          reportFolder: scratch,
          reportTempFolder: join(scratch, "temp"),
        },
      },
    });
    const path = join(folder, "api", `${subpath.slice(2) || "index"}.api.txt`);
    return { config, path, specifier: manifest.name + subpath.slice(1) };
  }),
);

const compilerState = CompilerState.create(entries[0].config, {
  additionalEntryPoints: entries.map(({ config }) => config.mainEntryPointFilePath),
});

/** The declarations alone, so that editing a comment changes no report. */
function extract({ config, specifier }) {
  mkdirSync(scratch, { recursive: true });
  Extractor.invoke(config, {
    compilerState,
    localBuild: true,
    messageCallback(message) {
      message.handled = true;
      if (message.logLevel === "error") faults.push(`${specifier}: ${message.text}`);
    },
  });
  const [, code] = readFileSync(join(scratch, "entry.api.md"), "utf8").match(/```ts\n([\s\S]*)```/);
  const declarations = code.replace(/^ *\/\/.*\n/gm, "").trim();
  if (/\bany\b/.test(declarations.replace(/"[^"\n]*"/g, "")))
    faults.push(`${specifier} has \`any\` in its API.`);
  return `// The public API of ${specifier}, written by \`npm run api\`.\n\n${declarations}\n`;
}

const reports = new Map(entries.map((entry) => [entry.path, extract(entry)]));
const committed = libraries
  .map(({ folder }) => join(folder, "api"))
  .filter((folder) => existsSync(join(root, folder)))
  .flatMap((folder) => readdirSync(join(root, folder)).map((file) => join(folder, file)));

for (const path of new Set([...committed, ...reports.keys()])) {
  const file = join(root, path);
  const report = reports.get(path);
  if (existsSync(file) && readFileSync(file, "utf8") === report) continue;
  if (checking) {
    faults.push(
      `${path} is out of date. Run \`npm run api\`, and check that its diff breaks no user's program.`,
    );
  } else if (report) {
    mkdirSync(join(file, ".."), { recursive: true });
    writeFileSync(file, report);
  } else {
    rmSync(file);
  }
}

for (const fault of faults) console.error(fault);
console.log(`API reports: ${entries.length} entries, ${faults.length} faults.`);
process.exitCode = faults.length > 0 ? 1 : 0;
