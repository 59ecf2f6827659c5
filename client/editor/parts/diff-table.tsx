import { diffLines, diffWordsWithSpace } from "diff";
import type { ComponentChildren, VNode } from "preact";

/** The number of unchanged lines shown before and after each change. */
const CONTEXT_LINES = 2;
const DIFF_OPTIONS = { timeout: 500 };

interface Hunk {
  before: string;
  after: string;
  readonly isSame: boolean;
}

function shortened(text: string): string {
  const lines = text.split(/(?<=\n)/);
  return lines.length > 2 * CONTEXT_LINES + 1
    ? [...lines.slice(0, CONTEXT_LINES), "⋯\n", ...lines.slice(-CONTEXT_LINES)].join("")
    : text;
}

function hunksOf(before: string, after: string): Hunk[] {
  const parts = diffLines(before, after, DIFF_OPTIONS);
  if (!parts) return [{ before, after, isSame: false }];
  const hunks: Hunk[] = [];
  for (const { added, removed, value } of parts) {
    const last = hunks.at(-1);
    if (!added && !removed) hunks.push({ before: shortened(value), after: shortened(value), isSame: true });
    else if (added && last && !last.isSame) last.after += value;
    else hunks.push({ before: removed ? value : "", after: added ? value : "", isSame: false });
  }
  return hunks;
}

function sideOf(hunk: Hunk, side: "before" | "after"): ComponentChildren {
  const words = hunk.isSame ? undefined : diffWordsWithSpace(hunk.before, hunk.after, DIFF_OPTIONS);
  return (
    words?.map(({ added, removed, value }) => {
      if (added) return side === "after" && <ins>{value}</ins>;
      return removed ? side === "before" && <del>{value}</del> : value;
    }) ?? hunk[side]
  );
}

/** Two texts side by side, with the differences highlighted. */
export function DiffTable({
  before,
  after,
  headings,
}: {
  before: string;
  after: string;
  headings: [string, string];
}): VNode {
  if (before === after) return <p class="quiet">There is no difference in text.</p>;
  return (
    <table class="difference">
      <thead>
        <tr>
          {headings.map((heading) => (
            <th key={heading} scope="col">
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {hunksOf(before, after).map((hunk, index) => (
          <tr key={index} class={hunk.isSame ? "same" : "changed"}>
            <td dir="auto">{sideOf(hunk, "before")}</td>
            <td dir="auto">{sideOf(hunk, "after")}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
