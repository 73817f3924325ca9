import type { Lookup } from "../service/types.js";

/** The source's credit, which its licence asks for, and why it answered if another was chosen. */
export function LookupNotes({ lookup: { notice, attribution } }: { lookup: Lookup }) {
  return (
    <>
      {notice && <p class="loosened">{notice}</p>}
      <p class="hint small">{attribution}</p>
    </>
  );
}
