import type { EditorMount } from "../preview/mount.js";
import { itemOf, type PageRoute } from "../resolve/routes/route.js";
import { EDITOR_PATH } from "./access.js";
import { addressOf } from "./address.js";
import { Editor } from "./editor.js";

/** The query string that opens a page's form, or for an archive the list of its type. */
function editorQueryFor(route: PageRoute): string {
  const item = itemOf(route);
  const type = "archive" in route ? route.archive.type?.name : undefined;
  const address = Object.entries(item ? addressOf(item) : { list: type }).filter(
    ([, value]) => value !== undefined,
  );
  return `?${new URLSearchParams(address as [string, string][])}`;
}

export const editorMount: EditorMount = {
  path: EDITOR_PATH,
  queryFor: editorQueryFor,
  start: (preview) => new Editor(preview),
};
