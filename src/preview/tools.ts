import type { ServerResponse } from "node:http";
import { isPage, sourceOf } from "../resolve/routes/route.js";
import { explainRoute } from "../site/explain.js";
import { mediaTypeOf } from "../support/files/media-type.js";
import { packagePath } from "../support/package.js";
import { findMovedPage } from "./follow.js";
import type { Preview, PreviewState } from "./preview.js";
import { isBroken } from "./preview.js";
import { jsonReply, plainReply, type Reply } from "./send.js";
import { errorReply, pageReply, sitePath } from "./site-replies.js";
import { overviewPage } from "./tool-pages.js";

const CLIENT_FILES = new Map([
  ...["client.js", "inspector.js"].map((name) => [name, `dist/client/${name}`] as const),
  ["tools.css", "client/tools.css"],
]);

/** Opens a server-sent event stream that sends the state's `version` now and after each change. */
export function streamVersions(preview: Preview, state: PreviewState, response: ServerResponse): void {
  const announce = ({ version, pageVersion }: PreviewState): void => {
    response.write(`retry: 300\ndata: ${JSON.stringify({ version, pageVersion })}\n\n`);
  };
  response.writeHead(200, { "Content-Type": "text/event-stream", "Cache-Control": "no-store" });
  announce(state);
  preview.listeners.add(announce);
  response.on("close", () => preview.listeners.delete(announce));
}

/**
 * Answers requests under `/__typecase/`: the overview page, the browser scripts, and the JSON that those scripts
 * fetch.
 */
export function toolReply(
  preview: Preview,
  state: PreviewState,
  name: string,
  query: URLSearchParams,
): Reply {
  const file = CLIENT_FILES.get(name);
  if (file) return { type: mediaTypeOf(name), body: { file: packagePath(file) } };
  const { snapshot, problems } = state;
  if (!snapshot || isBroken(state))
    return name === "" ? errorReply(preview.diagnosticsOf(state), state) : jsonReply({});
  if (name === "") return pageReply(overviewPage(snapshot, preview.diagnosticsOf(state)), state);

  const path = sitePath(snapshot, query.get("url") ?? "");
  if (name === "follow")
    return jsonReply({ url: findMovedPage(snapshot.plan, path, query.get("identity") ?? "") });
  const route = snapshot.plan.routes.get(path ?? "") ?? snapshot.plan.routes.get("/404.html");
  if (name !== "inspect" || !route || !isPage(route)) return plainReply(404, "Not found");
  const source = sourceOf(route);
  const warnings = problems.all
    .filter(({ file }) => source && file === source)
    .map(({ line, message }) => `Line ${line}: ${message}`);
  return jsonReply({
    rows: [...explainRoute(route, snapshot), ...(warnings.length > 0 ? [["Warnings", warnings]] : [])],
  });
}
