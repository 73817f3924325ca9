import { libraryConfig } from "../../tsup.base.js";

const subpaths = ["smc", "tic", "nmx", "grbl", "simulator", "node", "browser"];

export default libraryConfig({
  index: "src/index.ts",
  ...Object.fromEntries(subpaths.map((name) => [name, `src/${name}/index.ts`])),
});
