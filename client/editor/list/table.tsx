import type { VNode } from "preact";
import type { Column, Listing, Section } from "../../../src/editor/protocol.js";
import { toggled, useApp } from "../app.js";
import { Icon } from "../parts/icon.js";
import { fileToChange, TableRow } from "./row.js";

interface Sorting {
  readonly sort: string | undefined;
  onSort(sort: string | undefined): void;
}

function sortDirection(sort: string | undefined, key: string): "ascending" | "descending" | undefined {
  if (sort === key) return "ascending";
  return sort === `-${key}` ? "descending" : undefined;
}

/**
 * A column's heading. Clicks cycle through ascending order, descending order and the list's default order.
 */
function ColumnHeading({ column: { key, label }, sort, onSort }: Sorting & { column: Column }): VNode {
  const direction = sortDirection(sort, key);
  const nextSort = direction ? { ascending: `-${key}`, descending: undefined }[direction] : key;
  return (
    <th scope="col" aria-sort={direction}>
      <button type="button" class="plain" onClick={() => onSort(nextSort)}>
        {label}
        {direction && <Icon name={direction === "ascending" ? "up" : "down"} />}
      </button>
    </th>
  );
}

interface TableProps extends Sorting {
  readonly section: Section;
  readonly listing: Listing;
  readonly chosen: readonly string[];
  onChoose(files: readonly string[]): void;
}

export function Table({ section, listing, chosen, onChoose, ...sorting }: TableProps): VNode {
  const { languages } = useApp().schema;
  const files = listing.items.flatMap((row) => fileToChange(row) ?? []);
  const hasAll = files.length > 0 && chosen.length === files.length;
  return (
    <div class="box rows">
      <table>
        <thead>
          <tr>
            <td class="choose">
              <input
                type="checkbox"
                aria-label="Select all"
                checked={hasAll}
                onChange={() => onChoose(hasAll ? [] : files)}
              />
            </td>
            {[{ key: "title", label: "Title" }, ...section.columns].map((column) => (
              <ColumnHeading key={column.key} column={column} {...sorting} />
            ))}
            {languages.length > 1 && <th scope="col">Languages</th>}
          </tr>
        </thead>
        <tbody>
          {listing.items.map((row) => (
            <TableRow
              key={JSON.stringify(row.address)}
              row={row}
              section={section}
              canReorder={listing.canReorder}
              isChosen={chosen.includes(row.address.file ?? "")}
              onToggle={(file) => onChoose(toggled(chosen, file))}
            />
          ))}
        </tbody>
      </table>
    </div>
  );
}
