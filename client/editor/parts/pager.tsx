import type { VNode } from "preact";
import type { Paged } from "../../../src/editor/protocol.js";
import { count } from "../app.js";

export function Pager({ paged, onPage }: { paged: Paged<unknown>; onPage(page: string): void }): VNode {
  const { page, pages, total } = paged;
  return (
    <div class="pager">
      <span class="quiet">{count(total, "item")}</span>
      {pages > 1 && (
        <>
          <button type="button" disabled={page === 1} onClick={() => onPage(String(page - 1))}>
            Previous
          </button>
          <span>
            Page {page} of {pages}
          </span>
          <button type="button" disabled={page === pages} onClick={() => onPage(String(page + 1))}>
            Next
          </button>
        </>
      )}
    </div>
  );
}
