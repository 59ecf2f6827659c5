import { describe, expect, test } from "vitest";
import { repositoryAt } from "../helpers/git.ts";
import { built, config, md, site } from "../helpers/site.ts";

describe("revisions", () => {
  const FILES = {
    "site.config.ts": config({ revisions: true }),
    "templates/page.eta":
      '<%= it.post.modified %>|<%= it.post.revisions.map(({ author, message }) => author + ": " + message) %>',
    "content/a.md": "A text that is long enough to be known again.",
  };

  test("follow renames, use the author date, and show no email address", async () => {
    const made = site(FILES);
    const git = repositoryAt(made.root);
    made.move("content/a.md", "content/b.md");
    git.commit("Rename, says <bo@example.com>", "2021-02-03T04:05:00+02:00");
    made.write({ "content/a.md": md({ modified: "2019-01-01" }) });
    git.commit("Another");
    await made.build({ strict: true });
    expect(made.page("/b/")).toBe("2021-02-03T04:05:00+02:00|Ann: Rename, says bo,Ann: Start");
    expect(made.page("/a/")).toBe("2019-01-01T00:00:00+00:00|Ann: Another");
  });

  test("are not guessed in a shallow clone", async () => {
    const made = site(FILES);
    const clone = site({ "site.config.ts": null });
    repositoryAt(made.root)("clone", "--depth=1", `file://${made.root}`, clone.root);
    await clone.build();
    expect([clone.page("/a/"), clone.warnings]).toMatchObject([
      "|",
      [{ code: "revisions", message: expect.stringContaining("shallow") }],
    ]);
    expect((await built(FILES)).warnings).toMatchObject([{ code: "revisions" }]);
  });
});
