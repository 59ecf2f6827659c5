import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { ListQuery, Section } from "../../../src/editor/protocol.js";
import { screenUrl, useApp, useTitle } from "../app.js";
import { Pager } from "../parts/pager.js";
import { ProblemList } from "../parts/problem-list.js";
import { useCall } from "../server.js";
import { BulkActions } from "./bulk.js";
import { Filters, StatusTabs } from "./filters.js";
import { Table } from "./table.js";

export function List({ section, initialQuery }: { section: Section; initialQuery: ListQuery }): VNode {
  const [query, setQuery] = useState(initialQuery);
  const [chosen, setChosen] = useState<readonly string[]>([]);
  const { result: listing, problems } = useCall("list", query, useApp().refreshCount);
  const shown = chosen.filter((file) => listing?.items.some(({ address }) => address.file === file));
  useTitle(section.label);

  function updateQuery(change: Partial<ListQuery>): void {
    const next = { ...query, page: undefined, ...change };
    history.replaceState(null, "", screenUrl(next));
    setQuery(next);
  }

  return (
    <div class="page">
      <header class="page-head">
        <h1>{section.label}</h1>
        <a
          class="button primary"
          href={screenUrl({ new: section.name, language: query.language?.replace("*", "") })}
        >
          New {section.singular.toLowerCase()}
        </a>
      </header>
      <StatusTabs counts={listing?.statuses ?? {}} query={query} updateQuery={updateQuery} />
      <Filters section={section} labels={listing?.labels ?? {}} query={query} updateQuery={updateQuery} />
      {shown.length > 0 && (
        <BulkActions section={section} files={shown} language={query.language?.replace("*", "")} />
      )}
      <ProblemList problems={problems} />
      {listing?.total === 0 && <p class="empty">Nothing is here.</p>}
      {listing && listing.total > 0 && (
        <>
          <Table
            section={section}
            listing={listing}
            sort={query.sort}
            onSort={(sort) => updateQuery({ sort })}
            chosen={shown}
            onChoose={setChosen}
          />
          <Pager paged={listing} onPage={(page) => updateQuery({ page })} />
        </>
      )}
    </div>
  );
}
