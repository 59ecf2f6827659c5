import { expect, test } from "vitest";
import { describeInBrowser } from "../helpers/browser.ts";
import { previewed } from "../helpers/preview.ts";
import { md } from "../helpers/site.ts";

const LONG = "A line.\n\n".repeat(200);
const post = (keys) => ({ "content/posts/a.md": md(keys, LONG) });
const heading = (page, text) => page.locator("h1", { hasText: text }).waitFor({ state: "attached" });
const scrolled = (page) => page.evaluate(() => scrollY);

describeInBrowser("the preview in a browser", (open) => {
  async function openPost(files = {}) {
    const site = await previewed({ ...post({ title: "One" }), ...files });
    const page = await open(`${site.server.url}a/`);
    await page.evaluate(() => scrollTo(0, 900));
    return { site, page };
  }

  test("reloads on a save, and keeps the scroll position", async () => {
    const { site, page } = await openPost();
    site.write(post({ title: "Two" }));
    await heading(page, "Two");
    await expect.poll(() => scrolled(page)).toBe(900);
  });

  test("keeps the scroll position through a save that first empties the file", async () => {
    const { site, page } = await openPost();
    site.write({ "content/posts/a.md": "" });
    await page.locator("h1", { hasText: /^A$/ }).waitFor();
    await page.locator("typecase-inspector").waitFor({ state: "attached" });
    site.write(post({ title: "Two" }));
    await heading(page, "Two");
    await expect.poll(() => scrolled(page)).toBe(900);
  });

  test("does not follow a deleted page to one with the same body", async () => {
    const { site, page } = await openPost({ "content/posts/twin.md": md({}, LONG) });
    site.write({ "content/posts/a.md": null });
    await heading(page, "Page not found");
  });

  test("reloads a page that has a <base> on another host, and shows a draft's errors as a notice", async () => {
    const site = await previewed({
      "templates/page.eta": '<base href="http://127.0.0.1:9/"><body><%~ it.post.content %></body>',
      "content/a.md": "One",
    });
    const page = await open(`${site.server.url}a/`);
    site.write({ "content/a.md": "Two", "content/b.md": md({ draft: true, order: "first" }) });
    await page.getByText("Two").waitFor();
    expect(await page.locator(".notice").textContent()).toContain("content/b.md:3");
  });

  test("swaps a stylesheet with no reload", async () => {
    const { site, page } = await openPost({ "static/site.css": "h1 { color: rgb(1, 1, 1) }" });
    await page.evaluate(() => Object.assign(window, { wasHere: true }));
    site.write({ "static/site.css": "h1 { color: rgb(2, 2, 2) }" });
    await expect
      .poll(() => page.evaluate(() => getComputedStyle(document.querySelector("h1")).color))
      .toBe("rgb(2, 2, 2)");
    expect(await page.evaluate(() => window.wasHere)).toBe(true);
  });

  test("follows the page to its new URL, also when its file is renamed", async () => {
    const { site, page } = await openPost();
    site.move("content/posts/a.md", "content/posts/b.md");
    await page.waitForURL("**/b/");
    site.write({ "content/posts/b.md": md({ title: "Other", slug: "c" }, `New. ${LONG}`) });
    await page.waitForURL("**/c/");
    await expect.poll(() => scrolled(page)).toBe(900);
  });

  test("shows an error, and returns to the same scroll position when it is fixed", async () => {
    const { site, page } = await openPost();
    site.write(post({ title: "<b>One</b>", type: "pots" }));
    await heading(page, "1 error");
    const shown = await page.innerText("main");
    for (const part of ["content/posts/a.md:3", 'title: "<b>One</b>"', 'Did you mean "post"?'])
      expect(shown).toContain(part);
    site.write(post({ title: "Mended", slug: "moved" }));
    await heading(page, "Mended");
    await expect.poll(() => scrolled(page)).toBe(900);
  });

  test("shows a template's failure", async () => {
    const { site, page } = await openPost();
    site.write({ "templates/single.eta": "\n<%= it.post.no.such %>" });
    await page.getByText("templates/single.eta:2").waitFor();
    site.write({ templates: null });
    await heading(page, "One");
  });

  test("reconnects after a restart", async () => {
    const { site, page } = await openPost();
    await site.server.close();
    await site.write(post({ title: "While away" })).start(site.server.port);
    await heading(page, "While away");
  });

  test("marks a draft, explains the page, and links to the overview", async () => {
    const { page } = await openPost(post({ title: "One", draft: true, tags: ["Sea"] }));
    const inspector = page.locator("typecase-inspector");
    await inspector.getByText("Draft", { exact: true }).waitFor();
    await inspector.getByRole("button", { name: "Inspect", exact: true }).click();
    for (const text of ["content/posts/a.md", "tag: Sea", "%postname% = a", "singular: used"])
      await inspector.getByText(text).waitFor();
    await inspector.getByRole("link", { name: "Overview" }).click();
    await heading(page, "Overview");
    expect(await page.innerText("main")).toMatch(
      /One \/a\/ · post · content\/posts\/a.md · draft[\s\S]*Sea \/tag\/sea\//,
    );
  });

  test("keeps the inspector hidden once it is dismissed", async () => {
    const { site, page } = await openPost();
    await page.getByRole("button", { name: "Dismiss" }).click();
    site.write(post({ title: "Later", date: "2999-01-01" }));
    await page.locator("typecase-inspector").getByText("Scheduled").waitFor();
    expect(await page.getByRole("button").count()).toBe(0);
  });
});
