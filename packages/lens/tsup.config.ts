import { libraryConfig } from "../../tsup.base.js";

export default libraryConfig({
  index: "src/index.ts",
  formats: "src/formats/index.ts",
  exif: "src/exif/index.ts",
});
