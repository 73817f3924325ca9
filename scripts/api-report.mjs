// Writes each library entry's public API to packages/<name>/api/. With --check, compares instead.
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CompilerState, Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { root, workspaces } from "./workspaces.mjs";

const checking = process.argv.includes("--check");

const configs = workspaces.flatMap(({ folder, entries }) =>
  entries.map(([subpath, target]) => {
    const projectFolder = join(root, folder);
    const types = join(projectFolder, target.import.types);
    mkdirSync(join(projectFolder, "api"), { recursive: true });
    return ExtractorConfig.prepare({
      configObjectFullPath: undefined,
      packageJsonFullPath: join(projectFolder, "package.json"),
      configObject: {
        projectFolder,
        mainEntryPointFilePath: types,
        newlineKind: "lf",
        compiler: { overrideTsconfig: { extends: join(root, "tsconfig.base.json"), files: [types] } },
        apiReport: {
          enabled: true,
          includeForgottenExports: true,
          reportFileName: subpath.slice(2) || "index",
          reportFolder: join(projectFolder, "api"),
          reportTempFolder: join(root, "node_modules/.cache/api", folder),
        },
      },
    });
  }),
);

const compilerState = CompilerState.create(configs[0], {
  additionalEntryPoints: configs.map((config) => config.mainEntryPointFilePath),
});

let faults = 0;
for (const config of configs) {
  const { apiReportChanged } = Extractor.invoke(config, {
    compilerState,
    localBuild: !checking,
    messageCallback: (message) => {
      message.handled = message.logLevel !== "error";
    },
  });
  const { fileName } = config.reportConfigs[0];
  const [committed, current] = [join(config.reportFolder, fileName), join(config.reportTempFolder, fileName)];
  if (checking && apiReportChanged) {
    faults++;
    console.error(
      `${committed} differs from ${current}. If no user's program can break, run \`npm run api\`.`,
    );
  }
  if (/\bany\b/.test(readFileSync(current, "utf8").replace(/\/\/.*|"[^"\n]*"/g, ""))) {
    faults++;
    console.error(`${current} has \`any\` in its API.`);
  }
}
console.log(`API reports: ${configs.length} entries, ${faults} faults.`);
process.exitCode = faults > 0 ? 1 : 0;
