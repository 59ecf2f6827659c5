import { hash } from "node:crypto";
import { chmodSync, statSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { pack, pagefindHash } from "../../src/plugins/builtins/search/format.ts";
import { joinIndexes } from "../../src/plugins/builtins/search/join.ts";
import { Indexer } from "../../src/plugins/builtins/search/pagefind.ts";
import { describeInBrowser } from "../helpers/browser.ts";
import { previewed } from "../helpers/preview.ts";
import { built, cli, config, md, readTree, site } from "../helpers/site.ts";

async function indexesOf(...parts) {
  const indexer = new Indexer();
  const indexes = [];
  for (const records of parts) indexes.push(await indexer.index(records));
  indexer.close();
  return indexes;
}

/** Hashes each file after unzipping it, since two programs may gzip the same bytes differently. */
function digestsOf(files) {
  const digests = [...files].map(([name, bytes]) => [
    name,
    hash("sha1", name.includes(".pf_") ? gunzipSync(bytes) : bytes),
  ]);
  return Object.fromEntries(digests);
}

const record = (url, content, { language = "en", title = "", type = "Posts" } = {}) => ({
  url,
  content,
  language,
  meta: { title, type },
  filters: { type: [type] },
});

const WORDS =
  "a an and café cafe Cafè running runs foo_bar camelCase 🎉 ｆｕｌｌ ﬃ 𠮷 日本語を話す Straße чай 3.14 . <b>";
const word = fc.oneof(fc.constantFrom(...WORDS.split(" ")), fc.stringMatching(/^[a-d]{1,5}$/));
const post = fc.record({
  words: fc.array(word, { maxLength: 40, size: "max" }),
  // Enough to fill several chunks, and for numbers of every length.
  repeats: fc.constantFrom(1, 1, 2, 300),
  title: word,
  language: fc.constantFrom("en", "en", "en", "pt-br", "ja"),
  type: fc.constantFrom("Posts", "Pages", "Études"),
});

test("indexes of consecutive posts join into the same files that Pagefind makes from all the posts at once", async () => {
  let mostChunks = 0;
  let mostParts = 0;
  const parts = fc.array(fc.array(post, { maxLength: 30, size: "max" }), { minLength: 2, maxLength: 5 });
  const property = fc.asyncProperty(parts, async (given) => {
    const records = given.map((posts, part) =>
      posts.map(({ words, repeats, ...rest }, index) =>
        record(`/${part}/${index}/`, `${words.join(" ")} `.repeat(repeats), rest),
      ),
    );
    const [whole, ...indexes] = await indexesOf(records.flat(), ...records);
    expect(digestsOf(await joinIndexes(indexes, pack))).toEqual(digestsOf(whole));
    mostParts = Math.max(mostParts, records.filter((part) => part.length > 0).length);
    mostChunks = Math.max(mostChunks, [...whole.keys()].filter((name) => name.startsWith("index/en")).length);
  });
  await fc.assert(property, { seed: 18, numRuns: 8, endOnFailure: true });
  expect(mostChunks).toBeGreaterThan(2);
  expect(mostParts).toBeGreaterThan(2);
});

test("two posts in different parts both keep their fragment files when the file names collide", async () => {
  // Pagefind names a fragment file after the first seven characters of its hash, so search for two that share them.
  const [first] = await indexesOf([record("/NUMBER/", "otter")]);
  const stored = gunzipSync([...first].find(([name]) => name.startsWith("fragment/"))[1]);
  const text = stored.subarray(12).toString();
  const nameOf = (number) => pagefindHash(Buffer.from(text.replace("NUMBER", number))).slice(0, 7);
  const seen = new Map();
  let number = 0;
  while (!seen.has(nameOf(number))) seen.set(nameOf(number), number++);

  const records = [seen.get(nameOf(number)), number].map((each) => record(`/${each}/`, "otter"));
  const [whole, ...indexes] = await indexesOf(records, [records[0]], [records[1]]);
  expect(indexes.map((files) => files.has(`fragment/en_${nameOf(number)}.pf_fragment`))).toEqual([
    true,
    true,
  ]);
  expect(digestsOf(await joinIndexes(indexes, pack))).toEqual(digestsOf(whole));
});

test.skipIf(process.platform === "win32")(
  "a killed Pagefind gives one error, and leaves no output behind",
  () => {
    const result = site({
      "site.config.ts": config({ search: true }),
      "content/a.md": "A",
      dying: "#!/bin/sh\nhead -c 1 >/dev/null\nkill -9 $$\n",
    });
    chmodSync(result.path("dying"), 0o755);
    const { status, stderr } = cli(result.root, ["build"], {
      PAGEFIND_EXTENDED_BINARY_PATH: result.path("dying"),
    });
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^error: Pagefind.*SIGKILL.*\n.*memory.*\n\nFailed with 1 error/),
    ]);
    expect(result.output()).toEqual({});
  },
);

const POSTS = 1500;
const largeSite = (options) => ({
  "site.config.ts": config({ search: true, ...options }),
  "templates/page.eta": "",
  ...Object.fromEntries(
    Array.from({ length: POSTS }, (_, index) => [
      `content/p${index}.md`,
      md({ title: `Page ${index}` }, `A common word. ${index % 700 === 1 ? "Aardvark" : ""}`),
    ]),
  ),
});

/** The index's parts in a site's cache. A part that is indexed again gets a new file, and so a new inode. */
const cachedParts = (result) =>
  Object.entries(readTree(result.path(".typecase/search")))
    .filter(([, text]) => text.includes("pagefind-entry.json"))
    .map(([name]) => `${name} ${statSync(result.path(`.typecase/search/${name}`)).ino}`);

test("after an edit to a large site, one part is indexed again, and the index equals a clean one", async () => {
  const result = await built(largeSite());
  const parts = () => cachedParts(result);
  const before = parts();
  expect(before.length).toBeGreaterThan(2);
  await result.write({ "content/p5.md": md({ title: "Page 5" }, "Zebra") }).build();
  expect(parts().filter((name) => !before.includes(name))).toHaveLength(1);
  expect(parts()).toHaveLength(before.length);

  await result.write({ "content/p6.md": null, "content/new.md": "New" }).build();
  await result.build({ out: result.path("clean"), cache: false });
  expect(readTree(result.path("_site/pagefind"))).toEqual(readTree(result.path("clean/pagefind")));
  expect(result.json("/pagefind/pagefind-entry.json").languages.en.page_count).toBe(POSTS);
});

describeInBrowser("search on a large site", (open) => {
  test("finds just the posts that have every word, under a sub-path", async () => {
    const result = await previewed(largeSite({ url: "https://example.com/sub/" }));
    const page = await open(`${result.server.url}search/?q=common+aardvark`);
    const links = () =>
      page.locator(".entry a").evaluateAll((all) => all.map((link) => link.pathname).sort());
    await expect.poll(links).toEqual(["/sub/p1/", "/sub/p1401/", "/sub/p701/"]);
    // The index that the browser searched was joined from several parts.
    expect(cachedParts(result).length).toBeGreaterThan(2);
  });
});
