import { describe, expect, test } from "vitest";
import { previewed } from "../helpers/preview.ts";
import { config, md } from "../helpers/site.ts";

describe("in the preview", () => {
  test.each([
    ["lacks a required field", md({ status: "draft" }), 200],
    ["takes a published URL", md({ draft: true, start: "2027-01-01", slug: "a", date: "2030-01-01" }), 404],
    ["is half typed", "---\nstatus: draft\ntitle: [\n---\n", 404],
    ["has a body that cannot be read", md({ draft: true, start: "2027-01-01" }, "> ".repeat(300)), 500],
  ])("a draft that %s breaks only its own page", async (_, draft, status) => {
    const result = await previewed({
      "site.config.ts": config({
        postTypes: { event: { hasArchive: true, fields: { start: { type: "date", required: true } } } },
      }),
      "templates/archive.eta": "<%= it.posts.map((post) => post.fields.start.getTime()) %>",
      "content/events/a.md": md({ start: "2027-07-10" }),
      "content/events/x.md": draft,
    });
    expect((await result.get("/event/x/")).status).toBe(status);
    for (const path of ["/event/", "/event/a/"])
      expect(await result.get(path)).toMatchObject({
        status: 200,
        text: expect.stringContaining('data-notice="content/events/x.md'),
      });
    result.write({ "content/events/x.md": md({ draft: true, start: "2027-01-01" }) });
    await expect
      .poll(async () => (await result.get("/event/x/")).text)
      .toMatch(/^(?!.*data-notice).*January 1/s);
  });
});
