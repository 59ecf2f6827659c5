import fs from "node:fs";
import { expect, test } from "vitest";
import { editorOf } from "../helpers/editor.ts";
import { config, md, readTree } from "../helpers/site.ts";

const CAMPUS = {
  "site.config.ts": config({
    languages: { en: {}, de: {} },
    postTypes: {
      uni: { taxonomies: ["region"] },
      study: {
        parent: "uni",
        permalink: "/study/%uni%/%postname%/",
        taxonomies: ["region"],
        inherit: ["region"],
        fields: { fee: "number", see: "reference" },
      },
    },
    taxonomies: { region: { label: "Regions" } },
  }),
  "content/unis/ebb.md": md({ title: "Ebb", region: ["North"] }),
  "content/unis/plan.md": md({ title: "Plan", status: "draft" }),
  "content/studies/law.md": md({ title: "Law", parent: "ebb", fee: 1 }),
  "content/studies/law.de.md": md({ title: "Recht" }),
  "content/studies/art.md": md({ title: "Art", parent: "ebb" }),
  "content/posts/tide.md": md({ title: "Tide", date: "2020-01-01", tags: ["rare"] }),
  "content/posts/soon.md": md({ title: "Soon", date: "2999-01-01" }),
};

async function campus(more = {}) {
  const site = await editorOf({ ...CAMPUS, ...more });
  await site.build();
  return site;
}
const sources = (site) => ({
  ...readTree(`${site.root}/content`),
  permalinks: site.source("permalinks.json"),
});

test.each([
  [
    "Trash",
    "unis/ebb.md",
    { status: "trash" },
    /^This also takes 3 pages off the site: “Art”, “Law” and “Recht” \(de\)\.$/,
  ],
  ["a draft parent", "studies/art.md", { parent: "plan" }, /takes 1 page off the site: “Art”/],
  ["a date in the past", "posts/soon.md", { date: "2020-01-02" }, /publishes 1 page: “Soon”/],
  ["a date in the future", "posts/tide.md", { date: "2999-01-02" }, /takes 1 page off the site: “Tide”/],
  ["a parent's slug", "unis/ebb.md", { slug: "neap" }, /moves 3 pages/],
  ["an inherited term", "unis/ebb.md", { region: ["South"] }, /changes the “Regions” of 3 items/],
])("%s asks first, and writes nothing until it is confirmed", async (_, name, keys, notice) => {
  const site = await campus();
  const before = sources(site);
  const opened = await site.call("open", { file: `content/${name}` });
  const form = { ...opened, data: { ...opened.data, ...keys } };
  for (const call of ["save", "save?confirmed=stale"]) {
    const response = await site.post(call, form);
    expect(response.status).toBe(409);
    expect((await response.json()).notices).toContainEqual(expect.stringMatching(notice));
  }
  expect(sources(site)).toEqual(before);
  expect(await site.call("save", form)).toMatchObject({ report: { changed: 1 } });
  expect(sources(site)).not.toEqual(before);
});

test.each([
  ["a title", "unis/ebb.md", { title: "Neap" }],
  ["a field that a translation inherits", "studies/law.md", { fee: 2 }],
  ["a post's own slug", "posts/tide.md", { slug: "flood" }],
  ["a new tag", "posts/tide.md", { tags: ["rare", "new"] }],
  ["publishing a draft", "unis/plan.md", { status: "publish" }],
])("%s needs no confirmation", async (_, name, keys) => {
  const site = await campus();
  expect(await site.edit(`content/${name}`, keys)).toMatchObject({ report: { changed: 1 } });
  expect(site.notices).toEqual([]);
  await site.build({ frozen: true });
});

test("taking a page off the site names the pages that point at it", async () => {
  const site = await campus({
    "content/about.md": md({ title: "About" }, "[Tide](posts/tide.md)"),
    "content/studies/art.md": md({ title: "Art", parent: "ebb", see: "tide" }),
  });
  await site.edit("content/posts/tide.md", { status: "draft" });
  expect(site.notices).toEqual(["This also removes a link from 2 pages: “Art” and “About”."]);
});

test("an archive that an edit empties is reported, and fails no --frozen build", async () => {
  const site = await campus();
  const { report } = await site.edit("content/posts/tide.md", { tags: [] });
  expect(report.notes).toEqual(["An archive with no posts left is off the site: /tag/rare/."]);
  await site.build({ frozen: true });
});

test("a change does not hide a deleted file from --frozen", async () => {
  const site = await campus();
  fs.rmSync(`${site.root}/content/studies/art.md`);
  await expect.poll(async () => (await site.get("/study/ebb/art/")).status).toBe(404);
  await site.edit("content/posts/tide.md", { slug: "flood" });
  await expect(site.build({ frozen: true })).rejects.toThrow("/study/ebb/art/ is gone");
});

test("bulk counts the posts that changed, not those that were chosen", async () => {
  const site = await campus();
  const studies = { files: ["content/studies/law.md", "content/studies/art.md"], taxonomy: "region" };
  expect(await site.call("bulk", { ...studies, remove: "North" })).toMatchObject({ changed: 0 });
  expect(await site.call("bulk", { ...studies, add: "East" })).toMatchObject({ changed: 2 });
  const files = ["content/posts/soon.md", "content/posts/tide.md", "content/unis/plan.md"];
  expect(await site.call("bulk", { files, status: "publish" })).toMatchObject({ changed: 1 });
});

test("publishing a post under a draft says that it stays off the site", async () => {
  const site = await campus({
    "content/studies/sea.md": md({ title: "Sea", parent: "plan", status: "draft" }),
  });
  const { report } = await site.edit("content/studies/sea.md", { status: "publish" });
  expect(report.notes).toEqual(["“Sea” stays off the site until “Plan” is published."]);
});

test("a save that makes its page fail is refused, but a template that already failed stops no save", async () => {
  const site = await editorOf({
    "templates/card.eta": "<%= it.card.title %>",
    "content/about.md": md({ title: "About" }),
    "content/broken.md": md({ title: "Broken", template: "card" }),
  });
  const refused = await site.edit("content/about.md", { template: "card" });
  expect(refused.problems).toMatchObject([{ file: "templates/card.eta" }]);
  expect(site.source("content/about.md")).toBe(md({ title: "About" }));
  expect(await site.edit("content/broken.md", { title: "Still broken" })).toMatchObject({
    report: { changed: 1 },
  });
});

test("a body past the size limit is refused, in a draft too", async () => {
  const site = await campus();
  const opened = await site.call("open", { file: "content/unis/plan.md" });
  const { problems } = await site.call("save", { ...opened, body: "a".repeat(17 * 2 ** 20) });
  expect(problems).toMatchObject([{ message: expect.stringContaining("too large") }]);
});

test.each([
  ["a menu", { "site.config.ts": config({ menus: { main: [{ post: "about" }] } }) }],
  ["a link", { "content/team.md": md({ title: "Team" }, "[About](about.md)") }],
])("a page that %s names can be unpublished on a site that was never built", async (_, files) => {
  const site = await editorOf({ "content/about.md": md({ title: "About" }), ...files });
  expect(await site.edit("content/about.md", { status: "draft" })).toMatchObject({ report: { changed: 1 } });
  await site.build({ frozen: true, strict: true });
});
