import { benchMatching } from "./match.js";
import { benchParsing } from "./parse.js";
import { benchSqlite } from "./sqlite.js";

const benchmarks = { parse: benchParsing, match: benchMatching, sqlite: benchSqlite };
const chosen = process.argv.slice(2);
for (const [name, run] of Object.entries(benchmarks)) if (chosen.length === 0 || chosen.includes(name)) run();
