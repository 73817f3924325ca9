import { libraryConfig } from "../../tsup.base.js";

// With splitting, the CommonJS build turns each `?.` into a function call, which slows the parser.
export default libraryConfig({ index: "src/index.ts" }, { splitting: false });
