import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";

const PAGE = 100;
/** A list of no more items than this is read at a glance, and needs no filter. */
export const SHORT_LIST = 12;

/** A list that draws a page of rows at a time: an import can bring thousands. */
export function LongList<Item>(props: { items: Item[]; label?: string; row(item: Item): ComponentChildren }) {
  const [shown, setShown] = useState(PAGE);
  const left = props.items.length - shown;
  return (
    <ul class="rows" aria-label={props.label}>
      {props.items.slice(0, shown).map(props.row)}
      {left > 0 && (
        <li class="more">
          <button type="button" class="link" onClick={() => setShown(shown + PAGE)}>
            Show more ({left.toLocaleString()} left)
          </button>
        </li>
      )}
    </ul>
  );
}

/** Whether `text` holds every typed word, whatever the case and accents. */
export function matchesFilter(text: string, filter: string): boolean {
  const fold = (words: string) => words.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const folded = fold(text);
  return fold(filter)
    .split(/\s+/)
    .every((word) => folded.includes(word));
}

export function FilterBox({ label, onInput }: { label: string; onInput(filter: string): void }) {
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={label}
      onInput={(event) => onInput(event.currentTarget.value)}
    />
  );
}
