import type { VNode } from "preact";
import type { Listing, ListQuery, Option, Section } from "../../../src/editor/protocol.js";
import { STATUS_LABELS, sectionNamed, useApp } from "../app.js";
import { Combobox } from "../parts/combobox.js";
import { call } from "../server.js";

interface QueryProps {
  readonly query: ListQuery;
  updateQuery(change: Partial<ListQuery>): void;
}

export function StatusTabs({
  counts,
  query,
  updateQuery,
}: QueryProps & { counts: Readonly<Record<string, number>> }): VNode {
  const all = Object.entries(counts).reduce(
    (sum, [status, number]) => (status === "trash" ? sum : sum + number),
    0,
  );
  const tabs = Object.entries({ ...STATUS_LABELS, trash: "Trash" }).filter(
    ([status]) => counts[status] || status === query.status,
  );
  return (
    <div class="tabs">
      {[["", "All"] as const, ...tabs].map(([status, label]) => (
        <button
          key={status}
          type="button"
          aria-pressed={status === (query.status ?? "")}
          onClick={() => updateQuery({ status })}
        >
          {label} <span class="quiet">{status ? (counts[status] ?? 0) : all}</span>
        </button>
      ))}
    </div>
  );
}

/** Returns a function that searches all of a type's taxonomies. Each option's value is `taxonomy/name`. */
export function useTermSearch(
  { taxonomies }: Section,
  language: string | undefined,
): (search: string) => Promise<Option[]> {
  const { schema } = useApp();
  async function findIn(taxonomy: string, search: string): Promise<Option[]> {
    const { items } = await call("terms", { taxonomy, search, language });
    return items.map(({ value, label }) => ({
      value: `${taxonomy}/${value}`,
      label,
      detail: sectionNamed(schema, taxonomy)?.singular,
    }));
  }
  return async (search) => (await Promise.all(taxonomies.map((taxonomy) => findIn(taxonomy, search)))).flat();
}

export function Filters({
  section,
  labels,
  query,
  updateQuery,
}: QueryProps & { section: Section; labels: Listing["labels"] }): VNode {
  const { languages } = useApp().schema;
  const language = query.language?.replace("*", "");
  const findTerms = useTermSearch(section, language);
  const pick = (key: "term" | "parent") => (option: Option | undefined) =>
    updateQuery({ [key]: option?.value });
  return (
    <div class="filters">
      <input
        type="search"
        aria-label="Search"
        placeholder="Search"
        value={query.search}
        onInput={(event) => updateQuery({ search: event.currentTarget.value })}
      />
      {section.taxonomies.length > 0 && (
        <Combobox
          aria-label="Term"
          placeholder="Any term"
          text={query.term && labels.term}
          find={findTerms}
          onPick={pick("term")}
        />
      )}
      {section.kind === "post" && section.parentTypes.length > 0 && (
        <Combobox
          aria-label="Parent"
          placeholder="Any parent"
          text={query.parent && (labels.parent ?? query.parent)}
          find={(search) => call("posts", { search, types: section.parentTypes, language })}
          onPick={pick("parent")}
        />
      )}
      {languages.length > 1 && (
        <select
          aria-label="Language"
          value={query.language ?? languages[0]?.code}
          onChange={(event) => updateQuery({ language: event.currentTarget.value })}
        >
          {languages.map(({ code, label }) => (
            <option key={code} value={code}>
              {label}
            </option>
          ))}
          <option value="*">All languages</option>
        </select>
      )}
    </div>
  );
}
