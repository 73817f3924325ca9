const QUOTED_OR_COMMENT = /('[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|--.*|\/\*[\s\S]*?\*\/)/;

/** Rewrites the parts of an app's SQL that are neither text, quoted names nor comments. */
export function mapCode(sql: string, rewrite: (code: string) => string): string {
  return sql
    .split(QUOTED_OR_COMMENT)
    .map((part, index) => (index % 2 === 0 ? rewrite(part) : part))
    .join("");
}

export function hasCommitOrRollback(sql: string): boolean {
  const code = sql.split(QUOTED_OR_COMMENT).filter((_, index) => index % 2 === 0);
  return /(?:^|;)\s*(?:COMMIT|END\s+TRANSACTION|ROLLBACK(?!\s+TO))\b/i.test(code.join(" "));
}
