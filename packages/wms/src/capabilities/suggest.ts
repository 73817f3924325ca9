import { distance } from "fastest-levenshtein";

const fold = (text: string) =>
  text
    .slice(0, 200)
    .normalize("NFD")
    .replace(/[^\p{L}\p{N}]/gu, "")
    .toLowerCase();

/** 0 for the same name; 1 or more for one too unlike to offer. */
function unlikeness(wanted: string, alias: string): number {
  if (!wanted || !alias) return 1;
  const edits = distance(wanted, alias) / (Math.max(wanted.length, alias.length) * 0.3 + 0.7);
  return wanted.length > 2 && alias.includes(wanted) ? Math.min(edits, 0.9) : edits;
}

/** Up to three names that `wanted` could have meant, best first. It may be a title or lack a workspace prefix. */
export function suggest(wanted: string, candidates: readonly { name: string; title?: string }[]): string[] {
  const target = fold(wanted);
  const scored = candidates.map(({ name, title = "" }) => {
    const aliases = [name, name.slice(name.indexOf(":") + 1), title];
    return { name, score: Math.min(...aliases.map((alias) => unlikeness(target, fold(alias)))) };
  });
  const close = scored.filter(({ score }) => score < 1).sort((a, b) => a.score - b.score);
  const best = close[0]?.score === 0 ? close.filter(({ score }) => score === 0) : close;
  return [...new Set(best.map(({ name }) => name))].slice(0, 3);
}
