import type { PreviewServer, ServeOptions } from "./preview/options.js";

/** Previews the site in `directory`, with its drafts and scheduled posts, and follows every change. */
export async function serve(directory = ".", options: ServeOptions = {}): Promise<PreviewServer> {
  // Both load on demand, so that a build does not pay for them.
  const { startServer } = await import("./preview/server.js");
  const editor = options.editor ? (await import("./editor/mount.js")).editorMount : undefined;
  return startServer(directory, options, editor);
}
