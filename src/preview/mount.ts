import type { IncomingMessage, ServerResponse } from "node:http";
import type { PageRoute } from "../resolve/routes/route.js";
import type { Preview } from "./preview.js";
import type { Reply } from "./send.js";

/** All that the preview knows of the editor. `serve` passes one in, so `preview/` imports no editor code. */
export interface EditorMount {
  /** The URL path that the editor answers under, with a closing slash. */
  readonly path: string;
  /** The query string that opens a page in the editor, such as `?file=content/about.md`. */
  queryFor(route: PageRoute): string;
  start(preview: Preview): MountedEditor;
}

export interface MountedEditor {
  /** Lets a browser on another machine in, as the `key` parameter of the editor's URL. */
  readonly secret: string;
  /** Answers a request. `name` is the part of its path after the editor's own. */
  reply(
    request: IncomingMessage,
    response: ServerResponse,
    name: string,
    query: URLSearchParams,
  ): Promise<Reply>;
}
