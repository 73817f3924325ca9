import { checkRecord } from "../checks.js";
import { ContentUriError, show } from "../error.js";
import { buildContentUri } from "../uri/content-uri.js";
import type { Uri } from "../uri/parse.js";

/** What an app's `file_paths.xml` declares. */
export interface FileProviderConfig {
  authority: string;
  /** The absolute folder of each root, by name. */
  roots: Readonly<Record<string, string>>;
}

export interface FileProviderLayout {
  kind: "file-provider";
  rootName: string;
  relativePath: string;
}

/** The names along an absolute path, with `.` and `..` resolved. Symbolic links are not followed. */
export function namesAlong(path: string): string[] {
  if (typeof path !== "string" || path[0] !== "/") {
    throw new ContentUriError(
      "invalid-argument",
      `${show(path)} is not an absolute path such as /data/a.jpg.`,
    );
  }
  const names: string[] = [];
  for (const name of path.split("/")) {
    if (name === "..") names.pop();
    else if (name !== "" && name !== ".") names.push(name);
  }
  return names;
}

export function readFileProviderLayout([rootName, ...names]: readonly string[]): FileProviderLayout | null {
  return rootName === undefined ? null : { kind: "file-provider", rootName, relativePath: names.join("/") };
}

/** `FileProvider.getUriForFile`: the longest root that contains the file wins. Throws `outside-root` if none does. */
export function buildFileProviderUri(path: string, provider: FileProviderConfig): Uri {
  const { authority, roots } = checkRecord("The FileProvider", provider);
  const names = namesAlong(path);
  const [best] = Object.entries(checkRecord("roots", roots))
    .map(([name, folder]) => ({ name, names: namesAlong(folder) }))
    .filter((root) => root.names.every((name, index) => name === names[index]))
    .sort((a, b) => b.names.length - a.names.length);
  if (best) return buildContentUri(authority, [best.name, ...names.slice(best.names.length)]);
  throw new ContentUriError(
    "outside-root",
    `${show(path)} is under no root of ${authority} (${Object.values(roots).join(", ")}). Add a root that contains it.`,
  );
}
