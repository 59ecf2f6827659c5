import { diffLines, diffWordsWithSpace } from "diff";
import type { ComponentChildren, VNode } from "preact";

/** How many unchanged lines stand on each side of a change. */
const CONTEXT = 2;
const LONGEST_SEARCH = { timeout: 500 };

interface Stretch {
  before: string;
  after: string;
  readonly isSame: boolean;
}

function shortened(text: string): string {
  const lines = text.split(/(?<=\n)/);
  return lines.length > 2 * CONTEXT + 1
    ? [...lines.slice(0, CONTEXT), "⋯\n", ...lines.slice(-CONTEXT)].join("")
    : text;
}

function stretchesOf(before: string, after: string): Stretch[] {
  const parts = diffLines(before, after, LONGEST_SEARCH);
  if (!parts) return [{ before, after, isSame: false }];
  const stretches: Stretch[] = [];
  for (const { added, removed, value } of parts) {
    const last = stretches.at(-1);
    if (!added && !removed)
      stretches.push({ before: shortened(value), after: shortened(value), isSame: true });
    else if (added && last && !last.isSame) last.after += value;
    else stretches.push({ before: removed ? value : "", after: added ? value : "", isSame: false });
  }
  return stretches;
}

function sideOf(stretch: Stretch, side: "before" | "after"): ComponentChildren {
  const words = stretch.isSame
    ? undefined
    : diffWordsWithSpace(stretch.before, stretch.after, LONGEST_SEARCH);
  return (
    words?.map(({ added, removed, value }) => {
      if (added) return side === "after" && <ins>{value}</ins>;
      return removed ? side === "before" && <del>{value}</del> : value;
    }) ?? stretch[side]
  );
}

/** Two texts side by side, with what differs marked. */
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
        {stretchesOf(before, after).map((stretch, index) => (
          <tr key={index} class={stretch.isSame ? "same" : "changed"}>
            <td dir="auto">{sideOf(stretch, "before")}</td>
            <td dir="auto">{sideOf(stretch, "after")}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
