import { declarations, libraryConfig } from "../../tsup.base.js";

const entry = { index: "src/index.ts", node: "src/node/index.ts", browser: "src/browser/index.ts" };

// As entries these get chunks of their own, so a bundler drops their dependencies when they go unused.
const chunks = {
  "chunks/geodesic": "src/geodesy/geodesic.ts",
  "chunks/circle-index": "src/proximity/circle-index.ts",
};

export default libraryConfig({ ...entry, ...chunks }, { dts: { ...declarations, entry } });
