import { libraryConfig } from "../../tsup.base.js";

export default libraryConfig({
  index: "src/index.ts",
  formats: "src/formats/index.ts",
  exif: "src/exif/index.ts",
  // Not a subpath: a chunk of its own lets bundlers drop the kernel and ndarray where no image is resampled.
  resample: "src/remap/resample.ts",
});
