import { ContentUriError, show } from "../error.js";
import { isProviderName } from "../uri/content-uri.js";
import { isTooLong, parseBoundedUri, TOO_LONG } from "../uri/length-limit.js";
import { parseUri, type Uri, type UriLike } from "../uri/parse.js";
import { splitUserId } from "../uri/user-id.js";
import { DOWNLOADS, EXTERNAL_STORAGE, MEDIA_DOCUMENTS } from "./document-id.js";
import { readDocumentLayout } from "./documents.js";

export interface ContentUri extends Uri {
  readonly scheme: "content";
  readonly authority: string;
  readonly path: string;
}

export interface UriProblem {
  code:
    | "too-long"
    | "wrong-scheme"
    | "bad-authority"
    | "bad-user-id"
    | "unencoded-character"
    | "bad-escape"
    | "bad-segment"
    | "extra-segments"
    | "encoded-twice";
  /** What is wrong and how to mend it. */
  message: string;
}

function schemeProblem(uri: Uri): string | null {
  const { scheme } = uri;
  if (scheme === "content") return null;
  if (scheme?.toLowerCase() === "content") return `The scheme ${show(scheme)} must be lower-case.`;
  if (scheme?.trim().toLowerCase() === "content") return "White space precedes the scheme. Trim the text.";
  if (/^content%3A/i.test(uri.toString())) return "The whole URI is percent-encoded. Decode it once.";
  if (scheme === "file" || uri.toString()[0] === "/") {
    return "It is a file's path, not a content URI. Share the file through a FileProvider.";
  }
  return scheme === null
    ? "It has no scheme. Start it with content://."
    : `The scheme is ${show(scheme)}, not content.`;
}

function* authorityProblems(uri: Uri): Iterable<UriProblem> {
  const { userId, authority } = splitUserId(uri);
  if (!authority) {
    yield { code: "bad-authority", message: "No provider is named. Write content://authority/path." };
  } else if (!isProviderName(authority)) {
    const message = `The authority ${show(authority)} is not a provider's name, which is letters, digits and "._-".`;
    yield { code: "bad-authority", message };
  }
  if (userId === null && authority !== uri.authority) {
    yield { code: "bad-user-id", message: 'Only a user id, which is a number, may precede "@".' };
  }
}

function isUtf8(escapes: string): boolean {
  try {
    decodeURIComponent(escapes);
    return true;
  } catch {
    return false;
  }
}

function* textProblems(uri: Uri): Iterable<UriProblem> {
  const text = uri.toString();
  const stray = /[\s\\]|[^ -~\xa0-\uffff]/.exec(text);
  if (stray) {
    const message = `The character ${show(stray[0])} at index ${stray.index} is not encoded. Build from segments, and never decode a whole URI.`;
    yield { code: "unencoded-character", message };
  }
  const percent = text.search(/%(?![\da-f]{2})/i);
  if (percent >= 0) {
    yield { code: "bad-escape", message: `The "%" at index ${percent} starts no escape. Write it as %25.` };
  } else if (!isUtf8(text)) {
    yield { code: "bad-escape", message: "Its escapes are not UTF-8. Encode the text as UTF-8." };
  }
  if (
    uri.encodedPath?.includes("//") ||
    uri.pathSegments.some((segment) => segment === "." || segment === "..")
  ) {
    const message =
      'The path has an empty, "." or ".." segment, which providers do not read alike. Remove it.';
    yield { code: "bad-segment", message };
  }
}

function* documentProblems(uri: Uri): Iterable<UriProblem> {
  const layout = readDocumentLayout(uri);
  if (!layout) return;
  const authority = splitUserId(uri).authority!;
  const id = (layout.documentId ?? layout.treeId)!;
  // Any other provider is free to have paths of its own under "document" or "tree".
  if (layout.extraSegments.length > 0 && /documents$|\.storage$/.test(authority)) {
    const message =
      `Android ignores ${show(layout.extraSegments.join("/"))} and reads the id as ${show(id)}. ` +
      "Either the URI was decoded, so keep the picker's text; or a name was appended, so use buildDescendantUri.";
    yield { code: "extra-segments", message };
  }
  if ([EXTERNAL_STORAGE, DOWNLOADS, MEDIA_DOCUMENTS].includes(authority) && /^[^:%]*%(?:25)*3A/i.test(id)) {
    yield { code: "encoded-twice", message: `The id ${show(id)} was encoded twice. Keep the picker's text.` };
  }
}

/** Everything that makes a URI unfit to hand to a content resolver. Empty for a good one. */
export function checkContentUri(uri: UriLike): UriProblem[] {
  if (isTooLong(uri)) return [{ code: "too-long", message: TOO_LONG }];
  const parsed = parseUri(uri);
  const message = schemeProblem(parsed);
  if (message) return [{ code: "wrong-scheme", message }];
  return [...authorityProblems(parsed), ...textProblems(parsed), ...documentProblems(parsed)];
}

/** `parseUri` for content URIs only: throws `invalid-uri` with what `checkContentUri` finds. */
export function parseContentUri(uri: UriLike): ContentUri {
  const parsed = parseBoundedUri(uri);
  const problems = checkContentUri(parsed).map(({ message }) => message);
  if (problems.length === 0) return parsed as ContentUri;
  throw new ContentUriError(
    "invalid-uri",
    `${show(parsed.toString())} is not a valid content URI. ${problems.join(" ")}`,
  );
}
