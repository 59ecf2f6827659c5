import fs from "node:fs";
import { expect, test } from "vitest";
import { describeInBrowser } from "../helpers/browser.ts";
import { previewed } from "../helpers/preview.ts";
import { config, md } from "../helpers/site.ts";

const TOUR = "content/tours/reef.md";
const FIELDS = {
  guide: { type: "reference", to: "guide" },
  starts: "time",
  seats: "number",
  stops: { list: true, fields: { name: "string", photo: "image" } },
};
const FILES = {
  "site.config.ts": config({ postTypes: { guide: {}, tour: { fields: FIELDS } } }),
  "content/guides/ann.md": md({ title: "Ann Ebb" }),
  "content/guides/bo.md": md({ title: "Bo" }),
  "content/guides/bo-2.md": md({ title: "Bo" }),
  "content/posts/soon.md": md({ title: "Soon", status: "future", date: "2099-01-01" }),
  [TOUR]: md({ title: "Reef", extra: { a: 1 }, stops: [{ name: "One" }, { name: "Two" }] }, "First"),
};
const PICTURE = { name: "map.svg", mimeType: "image/svg+xml", buffer: Buffer.from("<svg/>") };
const eventually = (read) => expect.poll(read, { timeout: 10_000 });

function withShortcuts(page) {
  page.field = (name) => page.getByLabel(name, { exact: true });
  page.control = (name) => page.locator(".control", { has: page.field(name) });
  page.press = (name) => page.getByRole("button", { name, exact: true }).click();
  page.save = async () => {
    await page.press("Save");
    await page.getByRole("status").getByText("Saved.").waitFor();
  };
  return page;
}

describeInBrowser("the form", (open) => {
  async function editor(query = `?file=${TOUR}`) {
    const site = await previewed(FILES, { editor: true });
    return { site, page: withShortcuts(await open(site.server.editorUrl + query, { locale: "en-US" })) };
  }

  test("refuses half-typed text at its control, and uses a name that is typed in full", async () => {
    const { site, page } = await editor();
    await page.field("Starts").pressSequentially("0730");
    await page.field("Seats").pressSequentially("1e");
    await page.field("extra").fill("{");
    await page.field("Guide").fill("Bo");
    await page.press("Save");
    await page.getByRole("alert").waitFor();
    const messages = {
      Starts: "AM or PM",
      Seats: "Enter a number",
      extra: "not valid JSON",
      Guide: "Several",
    };
    for (const [label, text] of Object.entries(messages)) await page.control(label).getByText(text).waitFor();
    await page.field("Starts").pressSequentially("0730P");
    await page.field("Seats").fill("12");
    await page.field("extra").fill('{"a": 2}');
    await page.field("Guide").fill("ann ebb");
    await page.keyboard.press("Control+s");
    await page.getByRole("status").getByText("Saved.").waitFor();
    for (const text of ["19:30", "seats: 12", "guide: ann\n"]) expect(site.source(TOUR)).toContain(text);
    expect(await page.locator(".problems").count()).toBe(0);
  });

  test("puts an upload into its own row, although that is edited and moved meanwhile", async () => {
    const { site, page } = await editor();
    const held = [];
    await page.route("**/upload?*", (route) => held.push(route));
    const rows = page.locator(".repeater > li");
    await rows.first().getByLabel("Upload").setInputFiles(PICTURE);
    await rows.first().getByLabel("Name").fill("Cove");
    await page.press("Move Row 1 down");
    await held[0].continue();
    await eventually(() => rows.last().getByLabel("Photo").inputValue()).toBe("reef/map.svg");
    await rows.first().getByLabel("Upload").setInputFiles(PICTURE);
    await page.press("Remove Row 1");
    await held[1].continue();
    await page.getByRole("alert").getByText("its place in the form has gone").waitFor();
    await page.save();
    expect(site.source(TOUR)).toMatch(/Cove.*reef\/map.svg/s);
    expect(site.source(TOUR)).not.toMatch(/One|Two/);
  });

  test("leaves an open tab its work, and can bring back either side of a conflict", async () => {
    const { site, page } = await editor();
    await page.field("Body").fill("Mine");
    // A popup starts with a copy of the session storage, as a duplicated tab does.
    const [second] = await Promise.all([
      page.waitForEvent("popup"),
      page.evaluate(() => void open(location.href)),
    ]);
    await withShortcuts(second).getByText("Another tab has its own changes").waitFor();
    expect(await second.field("Body").innerText()).not.toContain("Mine");
    await second.field("Body").fill("Theirs");
    await second.save();
    await second.close();

    await page.reload();
    await page.press("Save");
    await page.press("Use the one on disk");
    await eventually(() => page.field("Body").innerText()).toBe("Theirs");
    await page.reload();
    await page.press("Bring back");
    site.write({ [TOUR]: site.source(TOUR).replace("Theirs", "Third") });
    await page.press("Save");
    await page.press("Keep mine");
    await page.getByRole("status").getByText("Saved.").waitFor();
    expect(site.source(TOUR)).toContain("Mine");
    await page.press("Bring back");
    await eventually(() => page.field("Body").innerText()).toBe("Third");
  });

  test("makes one post when the answer to its first save is lost", async () => {
    const { site, page } = await editor("?new=tour");
    await page.field("Title").fill("Bay");
    await page.route("**/save", (route) => route.fetch().then(() => route.abort()), { times: 1 });
    await page.press("Save");
    await page.getByRole("alert").waitFor();
    await page.field("Seats").fill("4");
    await page.reload();
    await page.getByRole("heading", { name: "Edit tour" }).waitFor();
    await page.save();
    expect(fs.readdirSync(site.path("content/tours"))).toEqual(["bay.md", "reef.md"]);
    expect(site.source("content/tours/bay.md")).toContain("seats: 4");
  });

  test("shows the status that the date gives", async () => {
    const { page } = await editor("?file=content/posts/soon.md");
    const status = () => page.field("Status").inputValue();
    expect(await status()).toBe("future");
    await page.field("Date").fill("2020-01-01");
    await eventually(status).toBe("publish");
    await page.field("Status").selectOption("draft");
    await page.field("Status").selectOption("publish");
    await page.field("Date").fill("2098-01-01");
    await eventually(status).toBe("future");
  });
});
