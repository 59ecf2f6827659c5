import fs from "node:fs";
import { expect, test } from "vitest";
import { describeInBrowser } from "../helpers/browser.ts";
import { previewed } from "../helpers/preview.ts";
import { md } from "../helpers/site.ts";

describeInBrowser("a double click in the editor", (open) => {
  /** Clicks a button, waits for `first` to show what that did, and makes the second click at the same spot. */
  async function doubleClick(query, name, first) {
    const site = await previewed({ "content/a.md": md({ title: "A" }) }, { editor: true });
    const page = await open(site.server.editorUrl + query);
    const writes = [];
    page.on("request", (request) => writes.push(...(request.url().match(/(duplicate|save|bulk)$/g) ?? [])));
    await page.getByRole("button", { name, exact: true }).hover();
    await page.mouse.down();
    await page.mouse.up();
    await first?.(page).waitFor();
    await page.mouse.down({ clickCount: 2 });
    await page.mouse.up({ clickCount: 2 });
    await page.getByRole("status").getByText(/\w/).first().waitFor();
    return { site, page, writes };
  }

  test.each([
    ["while the copy is being made", "?list=page", undefined],
    ["on the copy's own button", "?file=content/a.md", (page) => page.getByText("content/a-copy.md")],
  ])("on Duplicate makes one copy, if the second click comes %s", async (_, query, first) => {
    const { site, page, writes } = await doubleClick(query, "Duplicate", first);
    await page.getByText("content/a-copy.md").waitFor();
    expect([writes, fs.readdirSync(site.path("content"))]).toEqual([["duplicate"], ["a-copy.md", "a.md"]]);
  });

  test("on Trash does not restore the post, but a click of its own does", async () => {
    const restore = (page) => page.getByRole("button", { name: "Restore" });
    const { site, page, writes } = await doubleClick("?file=content/a.md", "Trash", restore);
    expect([writes, site.source("content/a.md")]).toEqual([["save"], expect.stringContaining("trash")]);
    await restore(page).click();
    await expect.poll(() => site.source("content/a.md"), { timeout: 10_000 }).toContain("draft");
  });
});
