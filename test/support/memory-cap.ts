import { spawnSync } from "node:child_process";

/**
 * Runs `body`, an async function's statements, in a process whose heap is capped. It may `require` built packages
 * by name. Gives what it returns, or the `code` and `message` of what it throws. Running out of memory throws here.
 */
export function underMemoryCap(body: string, { heapMb = 256 } = {}) {
  const program = `
    (async () => { ${body} })()
      .then((value) => ({ value }), ({ name, code, message }) => ({ name, code, message }))
      .then((outcome) => process.stdout.write(JSON.stringify(outcome)));`;
  const { status, signal, stdout, stderr } = spawnSync(
    process.execPath,
    [`--max-old-space-size=${heapMb}`, "-"],
    {
      input: program,
      cwd: import.meta.dirname,
      encoding: "utf8",
      timeout: 170_000,
    },
  );
  if (status !== 0)
    throw new Error(`Ended with ${signal ?? status} in ${heapMb} MB: ${stderr.slice(0, 1000)}`);
  return JSON.parse(stdout);
}
