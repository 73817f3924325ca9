import { pipeline } from "node:stream/promises";

export const count = (amount: number, noun: string) =>
  `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;

/** Unlike `console.log`, it fails if the output cannot be written, as on a full disk. */
export async function writeOutput(
  chunks: Iterable<string> | AsyncIterable<string | Uint8Array>,
): Promise<void> {
  try {
    await pipeline(chunks, process.stdout);
  } catch (error) {
    // A reader such as `head` has had enough.
    if ((error as NodeJS.ErrnoException).code !== "EPIPE") throw error;
  }
}
