import { benchCapabilities } from "./capabilities.js";
import { benchWarp } from "./warp.js";

await benchCapabilities();
await benchWarp();
