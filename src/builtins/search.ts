import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import type { CustomRecord } from "pagefind";
import {
  definePlugin,
  type Field,
  fieldsOfRow,
  type Post,
  type Reporter,
  type Site,
  SiteError,
  textOf,
} from "../interface/index.js";
import { editionsOf, isNotFoundPage } from "./languages.js";

/** From the bundle, which lies in `dist/`. */
const SCRIPT = new URL("./client/search.js", import.meta.url);

/** Each file's name and its bytes in Base64. */
type IndexFiles = [name: string, content: string][];

function isSearched(post: Post, site: Site): boolean {
  return (
    post.path !== undefined && !isNotFoundPage(post, site) && !site.postTypes[post.type]?.excludeFromSearch
  );
}

/** The words that some fields show. A field that the theme leaves out is not searched, since results quote it. */
function textsOf(values: Readonly<Record<string, unknown>>, declared: Field["fields"]): string[] {
  const shown = Object.values(declared).filter(({ name, show }) => !name.startsWith("_") && show !== false);
  return shown.flatMap((field) =>
    [values[field.name] ?? []].flat().flatMap((value) => {
      if (field.type === "group")
        return textsOf(value as typeof values, fieldsOfRow(field, value as typeof values));
      if (field.type === "markdown") return textOf(String(value));
      return ["string", "text", "select", "term"].includes(field.type)
        ? (field.optionLabels[String(value)] ?? String(value))
        : [];
    }),
  );
}

/** Built from posts and not from pages, so that it works with any templates and never matches a menu. */
function recordOf(post: Post, site: Site): CustomRecord {
  const type = site.postTypes[post.type] as Site["postTypes"][string];
  const fields = textsOf(post.fields, type.fields);
  return {
    // The browser's half of Pagefind adds the base path.
    url: (post.url ?? "").slice(site.urlOf("").length),
    content: [`${post.title}.`, textOf(post.content), post.hasExcerpt ? post.excerpt : "", ...fields].join(
      " ",
    ),
    // The browser looks for it in lower case.
    language: site.language.toLowerCase(),
    meta: { title: post.title, type: type.labels.singular },
    filters: { type: [type.label] },
  };
}

/** Pagefind refuses half of a character, which an escape in front matter can make. */
function wellFormed(record: CustomRecord, post: Post, { warn }: Reporter): CustomRecord {
  const isBroken = (value: unknown): boolean => /\\ud[89a-f]/.test(JSON.stringify(value));
  if (!isBroken(record)) return record;
  if (!record.content.isWellFormed()) {
    const [key] =
      Object.entries({ title: post.title, excerpt: post.excerpt, ...post.fields }).find(([, value]) =>
        isBroken(value ?? ""),
      ) ?? [];
    const message = "This has half of a character, which shows as \uFFFD.";
    warn({
      code: "broken-character",
      post,
      key,
      message,
      hint: "Type the character itself in place of its \\u escape.",
    });
  }
  return JSON.parse(JSON.stringify(record), (_, value: unknown) =>
    typeof value === "string" ? value.toWellFormed() : value,
  );
}

async function runPagefind(records: readonly CustomRecord[]): Promise<IndexFiles> {
  const pagefind = await import("pagefind");
  const check = <T extends { errors: string[] }>(result: T): T => {
    if (result.errors.length > 0) throw new Error(result.errors.join("; "));
    return result;
  };
  try {
    const { index } = check(await pagefind.createIndex());
    if (!index) return [];
    for (const record of records) check(await index.addCustomRecord(record));
    const { files } = check(await index.getFiles());
    return files.map(({ path, content }) => [
      path.replaceAll("\\", "/"),
      Buffer.from(content).toString("base64"),
    ]);
  } catch (error) {
    const message = `Pagefind, which makes the search index, failed: ${(error as Error).message.split("\n")[0]}`;
    const hint =
      "Install again on this machine, with optional dependencies (npm install --include=optional), or set search: false.";
    throw new SiteError([{ code: "search", severity: "error", message, hint }]);
  } finally {
    await pagefind.close();
  }
}

/** Pagefind has one background process, which each run ends, so runs take turns. */
let lastRun: Promise<unknown> = Promise.resolve();

function inTurn(records: readonly CustomRecord[]): Promise<IndexFiles> {
  const run = lastRun.then(() => runPagefind(records));
  lastRun = run.catch(() => {});
  return run;
}

function keyOf(records: readonly CustomRecord[]): string {
  const hash = createHash("sha1").update(
    readFileSync(new URL("../package.json", import.meta.resolve("pagefind"))),
  );
  for (const record of records) hash.update(JSON.stringify(record));
  return hash.digest("hex");
}

/** The search page, its script and Pagefind's index. */
export const search = definePlugin({
  name: "search",
  routes({ site, cache, ...reporter }) {
    async function files(): Promise<Record<string, Uint8Array>> {
      // Pagefind keeps an index for each language, and a page loads that of its own.
      const records = editionsOf(site).flatMap((edition) =>
        edition.posts
          .filter((post) => isSearched(post, edition))
          .map((post) => wellFormed(recordOf(post, edition), post, reporter)),
      );
      const index = await cache(keyOf(records), () => inTurn(records));
      return Object.fromEntries(index.map(([name, content]) => [name, Buffer.from(content, "base64")]));
    }
    return [
      ...editionsOf(site).map(({ path, slugs, words }) => ({
        path: `${path}${slugs.search ?? "search"}/`,
        kind: "search",
        template: "search",
        title: words.search,
        noindex: true,
      })),
      {
        path: "/assets/search.js",
        existing: "keep",
        file: SCRIPT,
      },
      { path: "/pagefind/", kind: "search-index", files },
    ];
  },
});
