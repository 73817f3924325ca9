import { createStreamDecoder } from "@ediza/xml";
import { LensError } from "../error.js";
import type { FileContent, ReadOptions } from "./source.js";

/** Western words have no three accents in a row, and none of the signs that Shift JIS turns into. */
const NOT_WESTERN = /[^\p{ASCII}]{3}|[\x80-\x9fƒ]|[^\p{ASCII}]\\[^"\\/nrtu]/u;

function isGuessed(content: FileContent, { encoding }: ReadOptions): boolean {
  if (encoding !== undefined || typeof content === "string") return false;
  const decoder = createStreamDecoder();
  decoder.write(content);
  decoder.end();
  return decoder.encoding === "windows-1252";
}

/** Refuses `text` of the file if Windows-1252, which is only a guess, has garbled it. `fault` is what else went wrong. */
export function checkCodePage(
  text: string,
  content: FileContent,
  options: ReadOptions,
  fault?: LensError,
): void {
  if (!NOT_WESTERN.test(text) || !isGuessed(content, options)) return;
  const reason = "The lens file is in a code page that it does not name. Save it as UTF-8.";
  throw new LensError("invalid-file", fault ? `${reason} ${fault.reason}` : reason, {
    advice: "Or name its code page in the encoding option.",
    cause: fault,
  });
}
