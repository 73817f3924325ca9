// Compiles the remap kernel and bundles its worker into one source file, so that users' bundlers have no asset to find.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const FLAGS =
  "-O3 --runtime stub --noAssert --enable simd,threads --importMemory --noExportMemory --initialMemory 1 --maximumMemory 32768";

async function compileKernel(...flags) {
  let binary;
  const { error, stderr } = await asc.main(
    ["assembly/index.ts", "--baseDir", root, "--outFile", "kernel.wasm", ...FLAGS.split(" "), ...flags],
    {
      writeFile(_name, contents) {
        binary = contents;
      },
    },
  );
  if (error) throw new Error(`${error.message}\n${stderr}`);
  return Buffer.from(binary);
}

/** The two kernels differ in one flag of their memory import, so one copy and that byte's place serve for both. */
function findSharedFlag(plain, shared) {
  const differences = [...shared.keys()].filter((index) => plain[index] !== shared[index]);
  if (plain.length === shared.length && differences.length === 1) return differences[0];
  throw new Error(
    `The kernel for shared memory differs in ${differences.length} bytes, where one is expected.`,
  );
}

async function bundleWorker() {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: ["src/remap/kernel/worker.ts"],
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2022",
    write: false,
  });
  return outputFiles[0].text;
}

const plain = await compileKernel();
const shared = await compileKernel("--sharedMemory");
const index = findSharedFlag(plain, shared);
writeFileSync(
  new URL("../src/remap/kernel/binary.generated.ts", import.meta.url),
  `// Written by scripts/build-kernel.mjs.
export const KERNEL_BASE64: string = "${plain.toString("base64")}";
export const SHARED_FLAG = { index: ${index}, value: ${shared[index]} };
export const WORKER_SOURCE: string = ${JSON.stringify(await bundleWorker())};
`,
);
