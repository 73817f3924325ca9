import { checkString } from "./arguments.js";

const SPECIAL = /[&<>"\t\n\r]|[^\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

const REFERENCES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\t": "&#9;",
  "\n": "&#10;",
  "\r": "&#13;",
};

/**
 * Makes text safe inside an element or a double-quoted attribute. Characters that XML 1.0 cannot hold in any form
 * (most control characters, lone surrogates) become U+FFFD.
 */
export function escapeXml(text: string): string {
  checkString("The text", text);
  return text.replace(SPECIAL, (character) => REFERENCES[character] ?? "\ufffd");
}
