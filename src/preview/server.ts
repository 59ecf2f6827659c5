import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";
import { fail, messageOf, systemCode } from "../support/diagnostics/diagnostic.js";
import { splitSuffix } from "../support/urls.js";
import { addressOnNetwork, isLoopback, isOwnHost } from "./hosts.js";
import type { EditorMount, MountedEditor } from "./mount.js";
import type { PreviewServer, ServeOptions } from "./options.js";
import { Preview, unexpected } from "./preview.js";
import { plainReply, send } from "./send.js";
import { errorReply, siteReply } from "./site-replies.js";
import { TOOLS } from "./tool-pages.js";
import { streamVersions, toolReply } from "./tools.js";

const DEFAULT_PORT = 4000;
const PORTS_TO_TRY = 100;

interface Served {
  readonly preview: Preview;
  readonly host: string;
  readonly editor: { readonly path: string; readonly app: MountedEditor } | undefined;
}

async function respond(
  { preview, editor, host }: Served,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  if (!isOwnHost(request.headers.host, host)) {
    return send(response, plainReply(403, "The preview does not answer to this host name. See --host."));
  }
  const [url, search] = splitSuffix(request.url ?? "/");
  if (editor && `${url}/` === editor.path)
    return send(response, { ...plainReply(301, "Moved"), location: editor.path + search });
  if (editor && url.startsWith(editor.path))
    return send(
      response,
      await editor.app.reply(request, response, url.slice(editor.path.length), new URLSearchParams(search)),
    );
  if (request.method !== "GET" && request.method !== "HEAD") {
    return send(response.setHeader("Allow", "GET, HEAD"), plainReply(405, "Method not allowed"));
  }
  const state = await preview.current();
  try {
    if (url === `${TOOLS}events`) return streamVersions(preview, state, response);
    const reply = `${url}/`.startsWith(TOOLS)
      ? toolReply(preview, state, url.slice(TOOLS.length), new URLSearchParams(search))
      : await siteReply(preview, state, url, search);
    await send(response, reply);
  } catch (error) {
    if (response.headersSent) throw error;
    if (systemCode(error) === "ENOENT") return send(response, plainReply(404, "Not found"));
    preview.reportProblems([unexpected(error)]);
    await send(response, errorReply([unexpected(error)], state));
  }
}

/**
 * Starts listening and returns the port. A requested port must be free. Without one, tries ports from the default
 * upwards.
 */
async function listen(server: Server, host: string, wanted: number | undefined): Promise<number> {
  for (let port = wanted ?? DEFAULT_PORT; ; port++) {
    try {
      await once(server.listen(port, host), "listening");
      return (server.address() as AddressInfo).port;
    } catch (error) {
      const isTaken = systemCode(error) === "EADDRINUSE";
      if (isTaken && wanted === undefined && port < DEFAULT_PORT + PORTS_TO_TRY) continue;
      const message = isTaken
        ? `Port ${port} is in use.`
        : `The server cannot listen on ${host}: ${messageOf(error)}`;
      fail({ code: "listen", message, hint: "Choose another with --port or --host." });
    }
  }
}

export async function startServer(
  directory: string,
  options: ServeOptions,
  mount?: EditorMount,
): Promise<PreviewServer> {
  const { host = "127.0.0.1" } = options;
  const preview = new Preview(directory, options, options, mount);
  const editor = mount && { path: mount.path, app: mount.start(preview) };
  const server = createServer((request, response) => {
    respond({ preview, editor, host }, request, response).catch(() => response.destroy());
  });
  async function close(): Promise<void> {
    server.close();
    server.closeAllConnections();
    await preview.close();
  }
  try {
    await preview.start();
    const port = await listen(server, host, options.port);
    const reachable = { "0.0.0.0": "127.0.0.1", "::": "::1" }[host] ?? host;
    const origin = `http://${isIPv6(reachable) ? `[${reachable}]` : reachable}:${port}`;
    const { snapshot } = await preview.current();
    const shared = reachable === host ? origin : `http://${addressOnNetwork()}:${port}`;
    const editorUrl =
      editor &&
      (isLoopback(host) ? origin + editor.path : `${shared}${editor.path}?key=${editor.app.secret}`);
    return {
      url: origin + (snapshot?.plan.site.url("/") ?? "/"),
      overviewUrl: origin + TOOLS,
      editorUrl,
      port,
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
