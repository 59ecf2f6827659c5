import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { MediaFile } from "../../src/editor/protocol.js";
import { count, screenUrl, useApp, useTitle } from "./app.js";
import { Icon } from "./parts/icon.js";
import { Pager } from "./parts/pager.js";
import { ProblemList } from "./parts/problem-list.js";
import { UploadButton } from "./parts/upload-button.js";
import { fileUrl, upload, useCall } from "./server.js";

const MAX_USES_SHOWN = 5;

interface MediaQuery {
  readonly search: string;
  readonly page: string;
}

function formatSize(bytes: number): string {
  return bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

function Picture({ file, isImage, size }: MediaFile): VNode {
  return (
    <>
      <span class="picture">
        {isImage ? (
          <img src={fileUrl(`/${encodeURIComponent(file)}`)} alt="" loading="lazy" />
        ) : (
          <Icon name="page" />
        )}
      </span>
      <strong title={file}>{file.split("/").at(-1)}</strong>
      <span class="quiet">{formatSize(size)}</span>
    </>
  );
}

function Uses({ uses, owner }: MediaFile): VNode {
  if (uses.length === 0)
    return (
      <p class="quiet">
        {owner ? `Published with “${owner}”, but in no text or field.` : "No post or term uses it."}
      </p>
    );
  return (
    <p>
      <span class="quiet">Used in </span>
      {uses.slice(0, MAX_USES_SHOWN).map(({ file, title }, index) => [
        index > 0 && ", ",
        <a key={file} href={screenUrl({ file })}>
          {title}
        </a>,
      ])}
      {uses.length > MAX_USES_SHOWN && ` and ${uses.length - MAX_USES_SHOWN} more`}
    </p>
  );
}

/**
 * A searchable grid of attachments. With `onPick`, clicking a file passes its link, relative to the post
 * `from`.
 */
export function MediaGrid({
  from,
  onlyImages,
  onPick,
  initialQuery = { search: "", page: "1" },
  onQuery,
}: {
  from?: string;
  onlyImages?: boolean;
  onPick?(href: string): void;
  initialQuery?: MediaQuery;
  onQuery?(query: MediaQuery): void;
}): VNode {
  const [query, setQuery] = useState(initialQuery);
  function changeQuery(next: MediaQuery): void {
    setQuery(next);
    onQuery?.(next);
  }
  const { result, problems } = useCall("media", { ...query, from, onlyImages }, useApp().refreshCount);
  return (
    <>
      <div class="filters">
        <input
          type="search"
          aria-label="Search files"
          placeholder="Search files"
          value={query.search}
          onInput={(event) => changeQuery({ search: event.currentTarget.value, page: "1" })}
        />
      </div>
      <ProblemList problems={problems} />
      {result?.total === 0 && <p class="empty">There are no such files.</p>}
      <ul class="media">
        {result?.items.map((item) => (
          <li key={item.file}>
            {onPick ? (
              <button type="button" onClick={() => onPick(item.href)}>
                <Picture {...item} />
              </button>
            ) : (
              <div>
                <Picture {...item} />
                <Uses {...item} />
              </div>
            )}
          </li>
        ))}
      </ul>
      {result && <Pager paged={result} onPage={(page) => changeQuery({ ...query, page })} />}
    </>
  );
}

export function Library({ search = "", page = "1" }: Partial<MediaQuery>): VNode {
  const { runAction } = useApp();
  useTitle("Media");
  async function add(files: File[]): Promise<string> {
    for (const file of files) await upload(file);
    return `Added ${count(files.length, "file")}.`;
  }
  return (
    <div class="page">
      <header class="page-head">
        <h1>Media</h1>
        <UploadButton label="Upload files" multiple onFiles={(files) => runAction(() => add(files))} />
      </header>
      <MediaGrid
        initialQuery={{ search, page }}
        onQuery={(query) => history.replaceState(null, "", screenUrl({ screen: "media", ...query }))}
      />
    </div>
  );
}
