import { randomBytes, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { isOwnHost } from "../preview/hosts.js";

export const EDITOR_PATH = "/__typecase/admin/";
const PROXY_HEADERS = ["forwarded", "x-forwarded-for", "x-forwarded-host", "x-real-ip"];

/** A tunnel or a proxy connects from this machine too, on behalf of another. */
function isFromThisMachine({ socket, headers }: IncomingMessage): boolean {
  const isLoopback = /^(::1$|(::ffff:)?127\.)/.test(socket.remoteAddress ?? "");
  return isLoopback && isOwnHost(headers.host, "127.0.0.1") && !PROXY_HEADERS.some((name) => name in headers);
}

/** Whether another site's page sent it. A link from elsewhere may still open the editor's own page. */
export function isFromElsewhere({ headers }: IncomingMessage): boolean {
  const { origin, host, "sec-fetch-site": site = "none" } = headers;
  const isOwnOrigin =
    origin === undefined || (URL.canParse(origin) && new URL(origin).host === host?.toLowerCase());
  return !isOwnOrigin || (site !== "none" && site !== "same-origin");
}

/** Lets in this machine, and whoever has opened the link with its secret. */
export class Access {
  readonly secret = randomBytes(24).toString("base64url");

  isSecret(given: string | null | undefined): boolean {
    const [ours, theirs] = [Buffer.from(this.secret), Buffer.from(given ?? "")];
    return ours.length === theirs.length && timingSafeEqual(ours, theirs);
  }

  /** Cookies know no ports, and one machine may run several previews. */
  cookieFor({ socket }: IncomingMessage): string {
    return `typecase-${socket.localPort}=${this.secret}; Path=${EDITOR_PATH}; HttpOnly; SameSite=Lax`;
  }

  allows(request: IncomingMessage): boolean {
    const cookies = request.headers.cookie?.split(/; */) ?? [];
    return isFromThisMachine(request) || cookies.some((cookie) => this.isSecret(cookie.split("=")[1]));
  }
}
