import fs from "node:fs";
import path from "node:path";
import { load } from "js-yaml";
import { expect, test } from "vitest";
import { FIELD_TYPES } from "../../src/schema/fields/field-types.ts";
import { KEYS } from "../../src/schema/keys/table.ts";
import { editorOf } from "../helpers/editor.ts";
import { built, config, md, REPOSITORY } from "../helpers/site.ts";

const manual = (name) => fs.readFileSync(path.join(REPOSITORY, "docs", name), "utf8").toLowerCase();

test.each(Object.keys(FIELD_TYPES))("the field type %s has its own file, and is in the manual", (name) => {
  expect(fs.readdirSync(path.join(REPOSITORY, "src/schema/fields/types"))).toContain(`${name}.ts`);
  expect(manual("config.md")).toContain(`\`${name}\``);
});

test.each(Object.values(KEYS).flatMap(({ names }) => names))("the key %s is in the manual", (name) => {
  expect(manual("content.md")).toMatch(new RegExp(`\`${name}[\`:]`));
});

test("each key's property is in a post's JSON", async () => {
  const site = await built({
    "templates/index.eta": "<%= Object.keys(it.post?.toJSON() ?? {}) %>",
    "content/posts/tide.md": md(),
  });
  const properties = Object.values(KEYS).flatMap(({ property }) => property ?? []);
  expect(site.page("/tide/").split(",")).toEqual(expect.arrayContaining(properties));
});

test("both editors offer the same keys, and sticky for the types on the home page", async () => {
  const site = await editorOf({
    "site.config.ts": config({
      homeTypes: ["news"],
      postTypes: { news: {}, note: { supports: ["title"], public: false } },
      cms: { backend: { name: "test-repo" } },
    }),
    "templates/wide.eta": "",
    "content/news/tide.md": md({ title: "Tide" }),
  });
  const { sections } = await site.call("schema");
  const { collections } = load(await site.text("/admin/config.yml"));
  const builtIn = Object.keys(KEYS);
  for (const name of ["post", "page", "news", "note"]) {
    const hosted = collections.find((each) => each.name === name).fields.map((field) => field.name);
    const local = sections.find((each) => each.name === name).keys;
    expect(hosted.filter((key) => builtIn.includes(key)).sort()).toEqual(local.toSorted());
    expect(local.includes("sticky")).toBe(name === "news");
  }
});

test("a taxonomy named url keeps its key", async () => {
  const site = await built({
    "site.config.ts": config({ taxonomies: { url: { postTypes: ["post"] } } }),
    "templates/index.eta": "<%= it.post?.terms.url %>",
    "content/posts/tide.md": md({ url: "/harbour/" }),
  });
  expect(site.page("/tide/")).toBe("/harbour/");
});
