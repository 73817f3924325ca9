import { findAttribute, findChildren, type XmlElement } from "@ediza/xml";
import { type ServiceException, WmsError } from "../error.js";
import { withoutUndefined } from "../without-undefined.js";
import { excerpt, type ReadOptions, type ReplyInput, readText, readXml } from "./read-xml.js";

/** Only the first element counts, so a document that merely mentions a report is not taken for one. */
export function isExceptionReport(text: string): boolean {
  const opening = text.slice(0, 8192).replace(/<!--.*?(?:-->|$)/gs, "");
  const root = /<(?:[\w.-]+:)?([\w.-]+)/.exec(opening)?.[1] ?? "";
  return (
    /^\s*</.test(opening) && /^(?:(?:Service)?ExceptionReport|ServiceException|WMTException)$/i.test(root)
  );
}

function readException(element: XmlElement): ServiceException {
  const texts = findChildren(element, "ExceptionText").map(({ text }) => text);
  return withoutUndefined({
    message: texts.length ? texts.join("\n") : element.text,
    code: findAttribute(element, "code") || findAttribute(element, "exceptionCode") || undefined,
    locator: findAttribute(element, "locator") || undefined,
  });
}

/**
 * The exceptions in a WMS or OWS report, or `undefined` if the reply is anything else.
 *
 * @example
 * parseExceptions("<ServiceExceptionReport><ServiceException>No.</ServiceException></ServiceExceptionReport>");
 */
export function parseExceptions(
  input: ReplyInput,
  options: ReadOptions = {},
): ServiceException[] | undefined {
  const text = readText(input, options, "invalid-reply");
  if (!isExceptionReport(text)) return undefined;
  try {
    const root = readXml(text, options, "invalid-reply");
    const entries = root.children.filter(({ name }) => /Exception$/i.test(name));
    return (entries.length ? entries : [root]).map(readException);
  } catch (error) {
    if (!(error instanceof WmsError) || error.code !== "invalid-reply") throw error;
    // Servers quote the request in their message without escaping it, and the words still help.
    return [{ message: excerpt(text) }];
  }
}

export function throwIfException(text: string, options: ReadOptions, status?: number): void {
  const exceptions = parseExceptions(text, options);
  if (!exceptions) return;
  const words = exceptions.map(({ code, message }) => [code, message].filter(Boolean).join(": ")).join("; ");
  throw new WmsError("service-exception", `The server reports: ${words || "an error, without a reason"}`, {
    exceptions,
    status,
  });
}
