import { declarations, libraryConfig } from "../../tsup.base.js";

const entry = { index: "src/index.ts", browser: "src/browser/index.ts" };

// As entries these get chunks of their own, so a bundler drops their dependencies when they go unused.
const chunks = {
  "chunks/client": "src/client/client.ts",
  "chunks/check-request": "src/capabilities/check-request.ts",
  "chunks/capabilities": "src/capabilities/parse.ts",
  "chunks/feature-info": "src/feature-info/parse.ts",
  "chunks/lookup": "src/capabilities/lookup.ts",
  "chunks/nearest-value": "src/dimension/nearest-value.ts",
  "chunks/split-view": "src/view/split-view.ts",
  "chunks/tiles": "src/view/tiles.ts",
  "chunks/urls": "src/request/urls.ts",
};

export default libraryConfig({ ...entry, ...chunks }, { dts: { ...declarations, entry } });
