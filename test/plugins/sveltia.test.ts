import fs from "node:fs";
import path from "node:path";
import Ajv from "ajv";
import { load } from "js-yaml";
import { expect, test } from "vitest";
import { campus } from "../helpers/campus.ts";
import { repositoryAt } from "../helpers/git.ts";
import { previewed } from "../helpers/preview.ts";
import { built, config, md, REPOSITORY, site } from "../helpers/site.ts";

const SCHEMA = path.join(REPOSITORY, "node_modules/@sveltia/cms/schema/sveltia-cms.json");
const validate = new Ajv({ strict: false, logger: false }).compile(
  JSON.parse(fs.readFileSync(SCHEMA, "utf8")),
);
const GITHUB = { backend: { name: "github", repo: "ann/site", branch: "live" } };

/** Reads Sveltia's config from the preview, which is quicker than a build because it does not bundle Sveltia. */
async function cmsOf(files, folder = "/admin/") {
  const preview = await previewed(files);
  const sveltia = load(await preview.text(`${folder}config.yml`));
  expect(validate(sveltia), JSON.stringify(validate.errors?.slice(0, 5))).toBe(true);
  const collections = Object.fromEntries(sveltia.collections.map((each) => [each.name, each]));
  const fieldsOf = (name) => Object.fromEntries(collections[name].fields.map((field) => [field.name, field]));
  return { preview, sveltia, collections, fieldsOf };
}

test("the config has a collection for each type and a control for each field", async () => {
  const { sveltia, collections, fieldsOf } = await cmsOf(campus({ cms: GITHUB }));
  expect(sveltia.backend).toEqual(GITHUB.backend);
  expect(Object.keys(collections)).toEqual(["post", "page", "uni", "study", "hall", "typecase-files"]);
  expect(collections.study).toMatchObject({ folder: "content/studies", media_folder: "", delete: false });
  expect(collections.uni.index_file.name).toBe("index");
  expect(fieldsOf("study")).toMatchObject({
    status: { widget: "select", default: "publish" },
    parent: { widget: "relation", filters: [{ values: expect.arrayContaining(["uni", "study"]) }] },
    years: { widget: "number", max: 6, required: true, hint: "In full-time study" },
    field_status: { widget: "string" },
    date: { hint: expect.stringContaining("The time zone is UTC.") },
    summary: { widget: "text" },
    start: { widget: "datetime", type: "date" },
    opens: { widget: "datetime", type: "time" },
    contact: { type: "email" },
    level: { options: [{ value: "ba", label: "Bachelor" }, { value: "ma" }] },
    open: { widget: "boolean", default: true },
    gallery: { widget: "image", multiple: true },
    syllabus: { widget: "file" },
    see: { widget: "relation", collection: "study", multiple: true },
    hall: { widget: "select", options: [{ label: "Aula" }] },
    office: { widget: "object", fields: [{ name: "street" }, { name: "floor" }] },
    tiers: { widget: "list", fields: [{ name: "name" }, { name: "price", min: 0 }] },
    parts: { typeKey: "layout", types: [{ name: "quote" }, { name: "rule" }] },
    categories: { multiple: true, options: [{ value: "News" }, { value: "News > Local" }] },
  });
});

test.each([
  ["a suffix", ["a.md", "a.de.md"], "content/posts", true],
  ["a suffix on all", ["a.en.md", "a.de.md"], "content/posts", false],
  ["a folder at the top", ["../en/posts/a.md", "../de/posts/a.md"], "content/{{locale}}/posts", false],
  ["a folder within", ["a.md", "de/a.md"], "content/posts/{{locale}}", true],
])("languages that are marked by %s", async (_, names, folder, omitsDefault) => {
  const { preview, sveltia, collections, fieldsOf } = await cmsOf({
    "site.config.ts": config({ cms: GITHUB, languages: { en: {}, de: {} } }),
    ...Object.fromEntries(names.map((name) => [path.posix.join("content/posts", name), md({ title: "A" })])),
  });
  expect(sveltia.i18n).toMatchObject({ locales: ["en", "de"], default_locale: "en" });
  expect(collections.post).toMatchObject({
    folder,
    i18n: { omit_default_locale_from_file_path: omitsDefault },
  });
  expect([fieldsOf("post").title.i18n, fieldsOf("post").date.i18n]).toEqual([true, undefined]);
  expect(preview.told).toEqual([]);
});

test("the editor's published files name no unpublished content, even in a build with drafts", async () => {
  const fields = { editor: { type: "reference", to: "memo", default: "secret-memo" }, all: "reference" };
  const result = await built(
    {
      "site.config.ts": config({
        url: "https://example.com/x/",
        cms: { ...GITHUB, path: "edit" },
        params: { key: "secret-key" },
        postTypes: { memo: { public: false, from: "data/memos.csv", taxonomies: ["tag"] }, post: { fields } },
        taxonomies: { desk: { public: false, postTypes: ["post"], defaultTerm: "Secret desk" } },
      }),
      "data/memos.csv": "title,tags\nSecret memo,Secret of a memo",
      "content/posts/a.md": md({ title: "A", tags: ["Open"], desk: "Secret shelf" }),
      "content/posts/secret-draft.md": md({ status: "draft", tags: ["Secret of a draft"] }),
      "content/posts/secret-html.html": md({ status: "draft" }),
      "content/posts/secret-private.md": md({ status: "private", tags: ["Secret and private"] }),
      "content/posts/secret-soon.md": md({ date: "2999-01-01", tags: ["Secret till then"] }),
      "content/terms/tag/secret-unused.md": md({ taxonomy: "tag", title: "Secret and unused" }),
    },
    { drafts: true, future: true },
  );
  const said = ["", "config.yml", "typecase.json"].map((name) => result.page(`/edit/${name}`)).join();
  expect(said).toContain("Open");
  expect(said).not.toMatch(/secret/i);
  expect(result.page("/edit/")).toContain('<meta name="robots" content="noindex">');
  expect(result.page("/edit/")).toContain('src="/x/edit/typecase.js"');
  expect(result.page("/edit/")).toMatch(/default-src .*https:\/\/api\.github\.com/);
  expect(result.page("/sitemap.xml")).not.toContain("/edit/");
});

test("only files that are not UTF-8 are out of reach, in one warning that can be turned off", async () => {
  const files = {
    "content/authors/ann/books/tide.md": md({}),
    "content/books/old.markdown": md({}),
    "content/books/latin.md": Buffer.from(md({ title: "Café" }), "latin1"),
  };
  const warningsWith = async (cms) => {
    const withCms = site({
      ...files,
      "site.config.ts": config({ cms, postTypes: { authors: {}, books: {} } }),
    });
    return (await withCms.load()).warnings.filter(({ code }) => code === "cms-unreachable");
  };
  expect(await warningsWith(GITHUB)).toMatchObject([
    { message: "The hosted editor cannot reach 1 file: content/books/latin.md." },
  ]);
  expect(await warningsWith({ ...GITHUB, warnOfUnreachable: false })).toEqual([]);
});

test.each([
  [{ name: "gitea", base_url: "https://git.example/" }, "https://git.example", "https://git.example/api/v1"],
  [
    { name: "gitea", api_root: "https://git.example/tea" },
    "https://git.example/tea",
    "https://git.example/tea/api/v1",
  ],
  [
    { name: "gitea", api_root: "https://git.example/api/" },
    "https://git.example",
    "https://git.example/api/v1",
  ],
  [
    { name: "gitea", base_url: "https://a.example", api_root: "https://b.example/api/v1" },
    "https://a.example",
    "https://b.example/api/v1",
  ],
  [{ name: "gitea" }, undefined, undefined],
  [
    { name: "gitlab", auth_type: "pkce", base_url: "https://git.example" },
    "https://git.example",
    "https://git.example/api/v4",
  ],
  [{ name: "gitlab", base_url: "https://relay.example" }, "https://relay.example", undefined],
])("the addresses of %j are completed", async (backend, baseUrl, apiRoot) => {
  const { sveltia } = await cmsOf({
    "site.config.ts": config({ cms: { backend: { repo: "a/b", ...backend } } }),
  });
  expect([sveltia.backend.base_url, sveltia.backend.api_root]).toEqual([baseUrl, apiRoot]);
});

test("a function may adjust the config", async () => {
  const { sveltia, preview } = await cmsOf({
    "site.config.ts": `export default { cms: { backend: { name: "gitea", repo: "ann/site", api_root: "https://git.example/api/v1" },
      config(made) { made.publish_mode = "simple"; made.collections[0].fields.push({ name: "mood" }); } } };`,
  });
  expect(sveltia.publish_mode).toBe("simple");
  expect(JSON.parse(await preview.text("/admin/typecase.json")).collections[0].addedKeys).toEqual(["mood"]);
  expect(await preview.text("/admin/")).toMatch(/default-src .*data: https:\/\/git\.example;/);
});

test("a site in a subfolder of its repository gets paths from the repository's root", async () => {
  const outer = site({ "web/site.config.ts": config({ cms: GITHUB }) });
  repositoryAt(outer.root);
  expect(outer.cli("build", "web").status).toBe(0);
  expect(outer.source("web/_site/admin/config.yml")).toContain("folder: web/content/posts");
});

test.each([
  ["{}", "which git host"],
  ['{ backend: { name: "githib", repo: "a/b" } }', 'Did you mean "github"?'],
  ['{ backend: { name: "github", repo: "https://github.com/a/b" } }', "owner and name"],
  ['{ backend: { name: "github", repo: "a/b", token: "x" } }', "would be published"],
  ['{ backend: { name: "gitea", repo: "a/b", api_root: "git.example" } }', "not a server's address"],
  ['{ backend: { name: "test-repo" }, path: "../up" }', "The path"],
  ['{ backend: { name: "test-repo" }, hosts: ["a; b"] }', "no origin"],
  ['{ backend: { name: "test-repo" }, config: () => 1 }', "returned no config"],
  ['{ backend: { name: "test-repo" }, config() { throw new Error("Oh"); } }', "failed: Oh"],
])("cms: %s is refused", async (cms, words) => {
  const [error] = await site({ "site.config.ts": `export default {\n  cms: ${cms},\n};` }).errors();
  expect(error).toMatchObject({ file: "site.config.ts", line: 2 });
  expect(`${error.message} ${error.hint}`).toContain(words);
});

test("another version of Sveltia is an error with the command that installs the pinned one", async () => {
  const [error] = await site({
    "site.config.ts": config({ cms: GITHUB }),
    "node_modules/@sveltia/cms/package.json": '{ "version": "0.1.0", "main": "npm/index.js" }',
    "node_modules/@sveltia/cms/npm/index.js": "",
  }).errors();
  expect(error.hint).toBe("Run: npm install --save-exact @sveltia/cms@0.221.1");
});

test("a page at the editor's path is a URL conflict", async () => {
  const [error] = await site({ "site.config.ts": config({ cms: GITHUB }), "content/admin.md": "" }).errors();
  expect(error.code).toBe("url-conflict");
});
