export { database, type LensfunDatabase } from "./database.js";
