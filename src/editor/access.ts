import { randomBytes, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { isOwnHost } from "../preview/hosts.js";

export const EDITOR_PATH = "/__typecase/admin/";
const PROXY_HEADERS = ["forwarded", "x-forwarded-for", "x-forwarded-host", "x-real-ip"];

/**
 * A loopback address is not enough: a tunnel or a proxy also connects from this machine, on behalf of
 * another. So the `Host` header and the proxy headers are checked too.
 */
function isFromThisMachine({ socket, headers }: IncomingMessage): boolean {
  const isLoopback = /^(::1$|(::ffff:)?127\.)/.test(socket.remoteAddress ?? "");
  return isLoopback && isOwnHost(headers.host, "127.0.0.1") && !PROXY_HEADERS.some((name) => name in headers);
}

/**
 * Whether a page on another origin sent the request. `Editor` refuses such requests, except for a link that
 * opens the editor's start page.
 */
export function isCrossOrigin({ headers }: IncomingMessage): boolean {
  const { origin, host, "sec-fetch-site": site = "none" } = headers;
  const isOwnOrigin =
    origin === undefined || (URL.canParse(origin) && new URL(origin).host === host?.toLowerCase());
  return !isOwnOrigin || (site !== "none" && site !== "same-origin");
}

/** Decides who may use the editor: this machine, and any browser that has opened the link with the secret. */
export class Access {
  readonly secret = randomBytes(24).toString("base64url");

  isSecret(given: string | null | undefined): boolean {
    const [ours, theirs] = [Buffer.from(this.secret), Buffer.from(given ?? "")];
    return ours.length === theirs.length && timingSafeEqual(ours, theirs);
  }

  /**
   * The cookie's name includes the port, because browsers share cookies between ports and one machine may run
   * several previews.
   */
  cookieFor({ socket }: IncomingMessage): string {
    return `typecase-${socket.localPort}=${this.secret}; Path=${EDITOR_PATH}; HttpOnly; SameSite=Lax`;
  }

  allows(request: IncomingMessage): boolean {
    const cookies = request.headers.cookie?.split(/; */) ?? [];
    return isFromThisMachine(request) || cookies.some((cookie) => this.isSecret(cookie.split("=")[1]));
  }
}
