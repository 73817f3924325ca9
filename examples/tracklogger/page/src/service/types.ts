export type * from "../../../src/api.js";
