import { expect, test } from "vitest";
import { STATUSES, statusOfData, withoutStatus, withStatus } from "../../src/schema/keys/status.ts";
import { editorOf } from "../helpers/editor.ts";
import { built, config, md } from "../helpers/site.ts";

const WAYS_TO_WRITE = [undefined, null, "draft", "Published", "trashed", "pending"].flatMap((status) =>
  [undefined, true, "no", null].flatMap((Draft) =>
    [undefined, false, "no", "Yes", 0, "2024-03-01"].map((published) =>
      JSON.parse(JSON.stringify({ status, Draft, published })),
    ),
  ),
);
for (const publish of [false, "No", true, "weekly"])
  for (const other of [{}, { status: "publish" }, { draft: false }, { published: true }])
    WAYS_TO_WRITE.push({ publish, ...other });
const declared = [];

test("the editors work out the status that the build reads, however it is written", async () => {
  const files = { "site.config.ts": config({ languages: { en: {}, de: {} } }) };
  const expected = {};
  for (const [index, data] of WAYS_TO_WRITE.entries()) {
    for (const name of [`content/posts/p${index}.md`, `content/_drafts/d${index}.md`]) {
      files[name] = md(data);
      expected[name] = statusOfData(data, { name, declared });
    }
    for (const original of ["publish", "draft", "private"]) {
      const name = `content/posts/${original}${index}.de.md`;
      files[name.replace(".de", "")] = md({ status: original });
      files[name] = md(data);
      expected[name] = statusOfData(data, { name, declared, original });
    }
  }
  const site = await editorOf(files);
  const actual = {};
  for (const file of Object.keys(expected)) actual[file] = (await site.call("open", { file })).facts.status;
  expect(actual).toEqual(expected);
  expect(new Set(Object.values(actual))).toEqual(
    new Set(["publish", "draft", "pending", "private", "trash"]),
  );
});

test("a status that is set is the status that is read, and a date under `published` is kept", () => {
  for (const data of WAYS_TO_WRITE) {
    for (const name of ["a.md", "_drafts/a.md"]) {
      for (const original of [undefined, ...STATUSES]) {
        for (const status of STATUSES) {
          const changed = withStatus(data, status, { name, declared, original });
          expect(statusOfData(changed, { name, declared, original }), JSON.stringify(changed)).toBe(status);
          // Publishing the original later must not publish a translation that was withheld.
          if (status !== "publish")
            expect(statusOfData(changed, { name, declared, original: "publish" })).toBe(status);
        }
      }
    }
  }
  const dated = { published: "2024-03-01", draft: true };
  expect(withStatus(dated, "publish", { name: "a.md", declared })).toEqual({
    published: "2024-03-01",
    draft: false,
  });
  expect(withoutStatus(dated, { name: "a.md", declared })).toEqual({ published: "2024-03-01" });
});

test.each([
  "published: no",
  "Published: False",
  "published: 0",
  'published: "off"',
  "draft: yes",
  "Publish: False",
])("Publish publishes a post with %s", async (line) => {
  const site = await editorOf({ "content/posts/tide.md": `---\ntitle: Tide\n${line}\n---\n` });
  await site.call("bulk", { files: ["content/posts/tide.md"], status: "publish" });
  await site.build({ strict: true });
  expect(site.page("/tide/")).toContain("Tide");
});

test("a date under `published` does not publish the translation of a draft", async () => {
  const site = await built({
    "site.config.ts": config({ languages: { en: {}, de: {} } }),
    "templates/index.eta": "<%= it.query({}).map((post) => post.title).join() %>",
    "content/posts/tide.md": md({ status: "draft" }),
    "content/posts/tide.de.md": md({ title: "Flut", published: "2024-03-01" }),
    "content/posts/ebb.md": md({ status: "draft" }),
    "content/posts/ebb.de.md": md({ title: "Ebbe", published: "yes" }),
  });
  expect(site.page("/de/")).toBe("Ebbe");
});

test("`publish: false` withholds a post and its translation, unless the type declares that key", async () => {
  const site = await editorOf({
    "site.config.ts": config({
      languages: { en: {}, de: {} },
      postTypes: { book: { fields: { publish: "boolean" } } },
    }),
    "content/posts/tide.md": md({ publish: false }),
    "content/posts/tide.de.md": md({ publish: true }),
    "content/posts/ebb.md": md({ publish: true }),
    "content/books/salt.md": md({ publish: false }),
  });
  await site.build();
  const urls = ["/tide/", "/de/tide/", "/ebb/", "/book/salt/"];
  expect(urls.map((url) => site.has(url))).toEqual([false, false, true, true]);

  await site.call("bulk", { files: ["content/books/salt.md"], status: "draft" });
  await site.call("bulk", { files: ["content/books/salt.md"], status: "publish" });
  expect(site.source("content/books/salt.md")).toMatch(/publish"?: ?false/);
});

test("`publish: false` withdraws a published post, so that a link to it does not stop the build", async () => {
  const site = await built({ "content/a.md": "[B](b.md)", "content/b.md": md({ publish: true }) });
  await site.write({ "content/b.md": md({ publish: false }) }).build();
  expect([site.has("/b/"), site.page("/a/").includes('href="/b/"')]).toEqual([false, false]);
});
