import { setTimeout as sleep } from "node:timers/promises";
import { fail, messageOf } from "../../support/diagnostics/diagnostic.js";
import { VERSION } from "../../support/package.js";
import { encodePath, isSiteUrl } from "../../support/urls.js";
import type { DownloadOptions } from "../download.js";
import { OldSite } from "../old-site.js";

/** Few parallel requests, because a small host has few PHP workers and must serve its readers too. */
const CONCURRENCY = 2;
const ATTEMPTS = 5;
const MAX_REDIRECTS = 5;
const LONGEST_PAUSE = 300_000;
const MAX_FAILURES_IN_A_ROW = 10;
const LARGEST_REPLY = 60 * 1024 ** 2;

export interface Reply {
  readonly status: number;
  readonly headers: Headers;
  readonly text: string;
  /**
   * The URL after redirects. If `status` is still 3xx, this URL was not fetched, because it is on another
   * host, is the login page, or ends too long a chain.
   */
  readonly url: string;
  readonly wasRedirected: boolean;
}

/** The wait in milliseconds that a `Retry-After` header asks for. The header holds seconds or a date. */
function pauseAskedBy({ headers }: Reply): number | undefined {
  const written = headers.get("retry-after") ?? "";
  const pause = /^\d+$/.test(written) ? Number(written) * 1000 : Date.parse(written) - Date.now();
  return Number.isNaN(pause) ? undefined : Math.min(Math.max(0, pause), LONGEST_PAUSE);
}

async function readBody({ body }: Response): Promise<string> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const bytes of body ?? []) {
    size += bytes.length;
    if (size > LARGEST_REPLY) throw new Error("its answer is too large");
    parts.push(bytes);
  }
  return Buffer.concat(parts)
    .toString()
    .replace(/^\uFEFF/, "");
}

/**
 * An HTTP client for one site. It acts as a logged-out visitor, sends no cookies and contacts no other host.
 */
export class SiteClient {
  readonly site: OldSite;
  #pausedUntil = 0;
  #failuresInARow = 0;
  #lastFailure = "";

  constructor(
    address: string,
    private readonly options: Pick<DownloadOptions, "timeout" | "retryDelay">,
  ) {
    if (!isSiteUrl(address))
      fail({
        code: "site",
        message: `"${address}" is no address.`,
        hint: "Write it whole: --site https://example.com/",
      });
    this.site = new OldSite(address, []);
  }

  /** The full URL for a path on the site. `path` must not be percent-encoded. */
  urlOf(path: string, search = ""): string {
    return this.site.url.href + encodePath(path).slice(1) + search;
  }

  /**
   * Fetches a URL, with retries and backoff. Returns undefined if every attempt fails, and throws a
   * `SiteError` when too many URLs in a row have failed.
   */
  async get(url: string): Promise<Reply | undefined> {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const reply = await this.#follow(url).catch((error: Error) => {
        this.#lastFailure = messageOf(error.cause ?? error);
        return undefined;
      });
      if (reply && reply.status < 500 && reply.status !== 429) {
        this.#failuresInARow = 0;
        return reply;
      }
      if (reply) this.#lastFailure = `HTTP ${reply.status}`;
      // HTTP 500 usually means that the page itself is broken, so retry it only once.
      if (reply?.status === 500 && attempt > 0) break;
      const pause = (reply && pauseAskedBy(reply)) ?? (this.options.retryDelay ?? 1000) * 2 ** attempt;
      if (attempt + 1 < ATTEMPTS) this.#pausedUntil = Math.max(this.#pausedUntil, Date.now() + pause);
    }
    if (++this.#failuresInARow >= MAX_FAILURES_IN_A_ROW) this.giveUp();
    return undefined;
  }

  giveUp(reason = this.#lastFailure): never {
    const hint = "Check the address and try again later, or leave out --site. Nothing has been written.";
    return fail({ code: "site", message: `${this.site.url} cannot be read: ${reason}.`, hint });
  }

  /** Calls `work` for each item, with at most `CONCURRENCY` calls running at a time. */
  async each<T>(items: AsyncIterable<T>, work: (item: T) => Promise<void>): Promise<void> {
    const queue = items[Symbol.asyncIterator]();
    async function worker(): Promise<void> {
      for await (const item of { [Symbol.asyncIterator]: () => queue }) await work(item);
    }
    await Promise.all(Array.from({ length: CONCURRENCY }, worker));
  }

  async #follow(start: string): Promise<Reply> {
    let url = start;
    for (let redirects = 0; ; redirects++) {
      while (this.#pausedUntil > Date.now()) await sleep(this.#pausedUntil - Date.now());
      const response = await fetch(url, {
        headers: { "user-agent": `Typecase/${VERSION} (importing this site for its owner)` },
        redirect: "manual",
        signal: AbortSignal.timeout(this.options.timeout ?? 30_000),
      });
      const { status, headers } = response;
      const text = await readBody(response);
      const location = status >= 300 && status < 400 ? headers.get("location") : null;
      if (location === null) return { status, headers, text, url, wasRedirected: redirects > 0 };
      url = new URL(location, url).href;
      if (!this.site.ownUrl(url) || url.includes("wp-login.php") || redirects === MAX_REDIRECTS)
        return { status, headers, text: "", url, wasRedirected: true };
    }
  }
}
