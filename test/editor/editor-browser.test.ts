import fs from "node:fs";
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { describeInBrowser } from "../helpers/browser.ts";
import { repositoryAt } from "../helpers/git.ts";
import { previewed } from "../helpers/preview.ts";
import { config, md } from "../helpers/site.ts";

const LAW =
  "---\n# Checked in May\ntitle: 'Law'\nparent: vienna\nyears:  4 # at least\nroom: 007\ntags: [old]\n---\n\nOf *things*.\n";
const FIELDS = {
  years: { type: "number", max: 6, required: true },
  tiers: { list: true, box: "Fees", fields: { name: "string", price: { type: "number", min: 0 } } },
  parts: { layouts: { quote: { fields: { words: "markdown" } } } },
  start: "date",
  level: { type: "select", options: { ba: "Bachelor" } },
  open: "boolean",
};
const CAMPUS = {
  "site.config.ts": config({
    url: "https://example.com/x/",
    languages: { en: {}, de: {} },
    postTypes: {
      uni: {},
      study: { parent: "uni", hierarchical: true, taxonomies: ["tag", "category"], fields: FIELDS },
      hall: { from: "data/halls.csv" },
    },
  }),
  "data/halls.csv": "title\nAula",
  "content/unis/vienna.md": md({ title: "Vienna" }),
  "content/unis/graz.md": md({ title: "<i>Graz</i>" }),
  "content/studies/law.md": LAW,
  "content/studies/art.md": md({
    title: "Art",
    parent: "vienna",
    years: 3,
    categories: ["Fine > Paint"],
    tiers: [{ name: "A" }],
    parts: [{ layout: "quote" }],
  }),
};
const eventually = (read) => expect.poll(read, { timeout: 10_000 });

describeInBrowser("the editor", (open) => {
  async function editor(query, options) {
    const site = await previewed(CAMPUS, { editor: true });
    const page = await open(site.server.editorUrl + query, options);
    page.field = (name) => page.getByLabel(name, { exact: true });
    page.press = (name) => page.getByRole("button", { name, exact: true }).click();
    page.save = async () => {
      await page.press("Save");
      await page.getByRole("status").getByText("Saved").waitFor();
    };
    return { site, page };
  }

  test("shows a post with `published: no` as a draft, and publishes it", async () => {
    const { site, page } = await editor("");
    site.write({ "content/posts/tide.md": "---\ntitle: Tide\npublished: no\n---\n" });
    await eventually(() => site.text("/x/tide/")).toContain("Tide");
    await page.goto(`${site.server.editorUrl}?file=content/posts/tide.md`);
    expect(await page.field("Status").inputValue()).toBe("draft");
    await page.field("Status").selectOption("publish");
    await page.field("Keep at the top").check();
    await page.field("Order").fill("2");
    await page.save();
    expect(site.source("content/posts/tide.md")).toBe(
      "---\ntitle: Tide\npublished: true\nsticky: true\norder: 2\n---\n",
    );
  });

  test("opens from a page, shows a problem at its control, and saves only what was edited", async () => {
    const { site, page } = await editor("");
    await page.goto(`${site.server.url}study/vienna/law/`);
    await page.getByRole("link", { name: "Edit", exact: true }).click();
    expect(await page.field("room").inputValue()).toBe("007");
    await page.field("Years").fill("9");
    await page
      .locator(".control", { has: page.field("Years") })
      .getByText("is above 6")
      .waitFor();
    await page.press("Save");
    await page.getByRole("alert").waitFor();
    await page.field("Years").fill("5");
    await page.field("Body").press("Control+End");
    await page.keyboard.press("Control+b");
    await page.keyboard.type("New");
    await page.frameLocator("iframe").locator("strong", { hasText: "New" }).waitFor();
    expect(site.source("content/studies/law.md")).toBe(LAW);
    await page.save();
    expect(site.source("content/studies/law.md")).toBe(`${LAW.replace("4", "5")}**New**`);
  });

  test("makes a post with a parent, terms, rows, a link, rich text and an image", async () => {
    const { site, page } = await editor("?list=study");
    await page.getByRole("link", { name: "New study" }).click();
    await page.field("Title").fill("Fog: a study");
    await page.field("Parent").fill("gra");
    await page.getByRole("option", { name: "<i>Graz</i>" }).click();
    await page.field("Years").fill("2");
    await page.field("Paint").check();
    await page.field("Tags").fill("damp");
    await page.keyboard.press("Enter");
    await page.press("Add to Tiers");
    await page.field("Price").fill("19.90");
    const paste = (html) =>
      page.field("Body").evaluate((body, text) => {
        const clipboardData = new DataTransfer();
        if (text) clipboardData.setData("text/html", text);
        else
          clipboardData.items.add(
            new File(["<svg xmlns='http://www.w3.org/2000/svg'/>"], "My Fog.svg", { type: "image/svg+xml" }),
          );
        body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
      }, html);
    await paste("<h2>A</h2><p><b>b</b> &lt;i&gt;</p>");
    await page.field("Body").pressSequentially(" [[Vie");
    await page.getByRole("option", { name: "Vienna" }).click();
    await paste();
    await page.field("Body").getByText("my-fog.svg").waitFor();
    await page.field("Status").selectOption("Published");
    await page.save();
    expect(site.source("content/studies/fog-a-study.md").replace(/date: .*\n/, "")).toBe(
      '---\ntype: study\ntitle: "Fog: a study"\nstatus: publish\nparent: graz\nyears: 2\ncategories: [Fine > Paint]\ntags: [damp]\ntiers:\n  - price: 19.90\n---\n\n' +
        "## A\n\n**b** \\<i> [Vienna](/unis/vienna.md)![my fog](fog-a-study/my-fog.svg)",
    );
    expect((await site.build({ strict: true })).has("/study/graz/fog-a-study/my-fog.svg")).toBe(true);
  });

  test("keeps unsaved work through a restart, and merges it with a change on disk", async () => {
    const { site, page } = await editor("?file=content/studies/law.md");
    await page.field("Title").fill("Laws");
    await site.server.close();
    site.write({ "content/studies/law.md": LAW.replace("things", "stuff") });
    await site.start(site.server.port);
    await page.reload();
    expect(await page.field("Title").inputValue()).toBe("Laws");
    await page.save();
    await eventually(() => site.source("content/studies/law.md")).toBe(
      LAW.replace("things", "stuff").replace("Law", "Laws"),
    );
  });

  test("opens and saves unsaved work that an earlier release stored", async () => {
    const { site, page } = await editor("");
    const file = "content/unis/vienna.md";
    await page.evaluate(async (file) => {
      const call = (name, input) =>
        fetch(name, {
          method: "POST",
          headers: { "X-Typecase": "editor" },
          body: JSON.stringify(input),
        }).then((reply) => reply.json());
      const { id } = await call("schema", {});
      const { hash, base } = await call("open", { file });
      const stored = { address: { file }, version: hash, base, data: { title: "Wien" }, body: "" };
      localStorage.setItem(`typecase:unsaved:${id}:${file}\n0.5`, JSON.stringify(stored));
    }, file);
    await page.goto(`${site.server.editorUrl}?file=${file}`);
    expect(await page.field("Title").inputValue()).toBe("Wien");
    await page.save();
    expect(site.source(file)).toContain("Wien");
  });

  test("loses no work to cleared storage or a file that has gone", async () => {
    const { site, page } = await editor("?file=content/studies/law.md");
    await page.field("Title").fill("Mine");
    await page.evaluate(() => localStorage.clear());
    site.write({ "content/studies/law.md": null });
    await page.reload();
    expect(await page.field("Title").inputValue()).toBe("Mine");
  });

  test("rearranges, filters and changes a list", async () => {
    const { site, page } = await editor("?list=study");
    const titles = () => page.locator("tbody .name > a").allInnerTexts();
    await page.getByRole("button", { name: "Reorder Law" }).press("ArrowUp");
    await eventually(titles).toEqual(["Vienna", "Law", "Art"]);
    await page
      .getByRole("button", { name: "Reorder Law" })
      .dragTo(page.getByRole("link", { name: "Art", exact: true }));
    await eventually(titles).toEqual(["Vienna", "Art", "Law"]);
    await page.field("Select all").check();
    await page.field("Bulk action").selectOption("Add tag");
    await page.field("Tag").fill("new");
    await page.keyboard.press("Enter");
    await page.press("Apply");
    await eventually(() => site.source("content/studies/law.md")).toContain("tags: [old, new]\norder: 2\n");
    await page.field("Term").fill("Fine");
    await page.keyboard.press("Enter");
    await eventually(titles).toEqual(["Art"]);
    await page.field("Term").fill("");
    await page.field("Search").fill("art");
    await page.getByRole("button", { name: "All 1" }).waitFor();
    await page.press("Trash");
    await page.press("Trash 1");
    await page.press("Restore");
    await eventually(() => site.source("content/studies/art.md")).toContain("status: draft");
  });

  test("translates with inherited values marked, describes a term, and shows rows read-only", async () => {
    const { site, page } = await editor("?file=content/studies/law.md");
    await page.getByRole("link", { name: "Translate into Deutsch" }).click();
    await page
      .locator(".control", { has: page.field("Years") })
      .getByText("Inherited")
      .waitFor();
    await page.field("Title").fill("Jus");
    await page.save();
    expect(site.source("content/studies/law.de.md")).toBe("---\ntitle: Jus\nstatus: draft\n---\n\n");
    await page.goto(`${site.server.editorUrl}?list=category`);
    await page.getByRole("link", { name: "Paint" }).click();
    await page.save();
    expect(site.source("content/terms/category/paint.md")).toContain(
      "taxonomy: category\ntitle: Paint\nparent: Fine\n",
    );
    await page.goto(`${site.server.editorUrl}?list=hall`);
    await page.getByRole("link", { name: "Aula" }).click();
    await page.getByText("data/halls.csv").waitFor();
    expect([
      await page.field("Title").isDisabled(),
      await page.getByRole("button", { name: "Save" }).count(),
    ]).toEqual([true, 0]);
  });

  test("commits, and restores a revision", async () => {
    const { site, page } = await editor("");
    const git = repositoryAt(site.root);
    site.write({ "content/studies/law.md": LAW.replace("things", "stuff") });
    await page.getByRole("link", { name: "Changes" }).click();
    await page.field("Message").fill("<b>Second</b>");
    await page.press("Commit");
    await eventually(() => git("log", "--format=%s")).toBe("<b>Second</b>\nStart\n");
    await page.goto(`${site.server.editorUrl}?file=content/studies/law.md`);
    await page.press("Revisions");
    await page.getByRole("button", { name: /^Start/ }).click();
    await page.locator("del", { hasText: "things" }).waitFor();
    await page.press("Restore");
    await page.save();
    expect(site.source("content/studies/law.md")).toBe(LAW);
  });

  test.each([
    ["light", 1280],
    ["dark", 768],
  ])("has no axe violation, sideways scroll or outside request, %s at %i px", async (colorScheme, width) => {
    const axe = fs.readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");
    const { site, page } = await editor("", { colorScheme, viewport: { width, height: 900 } });
    repositoryAt(site.root);
    site.write({ "content/a.txt": "" });
    const origins = new Set();
    page.on("request", (request) => origins.add(new URL(request.url()).origin));
    const screens = {
      "?": ".tiles",
      "?list=study": "tbody",
      "?file=content/studies/art.md": "iframe",
      "?screen=media": ".media li",
      "?screen=changes": ".changes",
    };
    for (const [query, shown] of Object.entries(screens)) {
      await page.goto(site.server.editorUrl + query);
      await page.locator(shown).waitFor();
      await page.evaluate(axe);
      const { violations } = await page.evaluate(() =>
        window.axe.run({ exclude: "iframe" }, { iframes: false }),
      );
      expect(
        violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        query,
      ).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), query).toBe(width);
    }
    expect([...origins]).toEqual([new URL(site.server.url).origin]);
  });
});
