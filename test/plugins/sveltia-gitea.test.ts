import { expect, test } from "vitest";
import { describeInBrowser } from "../helpers/browser.ts";
import { campus, LAW } from "../helpers/campus.ts";
import { findGitea } from "../helpers/find-programs.ts";
import { repositoryAt } from "../helpers/git.ts";
import { startGitea, USER } from "../helpers/gitea.ts";
import { editorIn, hosted } from "../helpers/hosted.ts";
import { md, site } from "../helpers/site.ts";

const ART = "\uFEFF---\r\ntype: study\r\ntitle: Art # for now\r\nyears: 1\r\n---\r\n\r\nPaint.\r\n";

describeInBrowser("the hosted editor on Gitea", (openPage) => {
  test.skipIf(!findGitea())(
    "signs in, saves, creates a post, follows a move on the host, and keeps --frozen passing",
    async () => {
      const clone = site({});
      const address = await hosted(clone);
      const gitea = await startGitea(address);
      await gitea.post("/user/repos", { name: "site", private: true, default_branch: "main" });
      const { client_id } = await gitea.post("/user/applications/oauth2", {
        name: "Editor",
        redirect_uris: [`${address}/admin/`],
        confidential_client: false,
      });
      const backend = { name: "gitea", repo: "ann/site", base_url: gitea.address, app_id: client_id };
      clone.write({
        ...campus({ cms: { backend } }),
        ".gitignore": "_site\n.typecase\n",
        "content/unis/vienna/art.md": ART,
        "content/posts/news.md": md({
          title: "Old news",
          slug: "old-news",
          date: "2020-01-01",
          tags: ["Once"],
        }),
      });
      await clone.build();
      const git = repositoryAt(clone.root);
      git("branch", "--move", "main");
      git("remote", "add", "origin", gitea.remote("ann/site"));
      git("push", "--set-upstream", "origin", "main");
      /** Takes in Gitea's commits, and returns the names of the files that they changed. */
      const pull = () => {
        const before = git("rev-parse", "HEAD").trim();
        git("pull", "--ff-only");
        return git("diff", "--name-only", before).split("\n").filter(Boolean);
      };

      const page = await openPage(`${address}/admin/`, { viewport: { width: 1280, height: 1500 } });
      const { role, open, openListed, save, saveAndAnswer } = editorIn(page, address, pull);
      const [popup] = await Promise.all([
        page.waitForEvent("popup"),
        page.getByRole("button", { name: /^Sign In with.*Gitea/ }).click(),
      ]);
      await popup.getByLabel("Username or Email Address").fill(USER.name);
      await popup.getByLabel("Password").fill(USER.password);
      await role("button", "Sign In", popup).click();
      await role("button", "Authorize Application", popup).click();
      await page.getByRole("tree").waitFor();

      await openListed("study", "Art");
      await role("spinbutton", "Years").fill("2");
      expect(await save()).toEqual(["content/unis/vienna/art.md"]);
      expect(clone.source("content/unis/vienna/art.md")).toBe(ART.replace("1", "2"));
      expect(git("log", "-1", "--format=%an")).toBe("ann\n");

      git("mv", "content/studies/law.md", "content/studies/jus.md");
      git("mv", "content/posts/news.md", "content/posts/old-news.md");
      git.commit("Move two files");
      git("push");

      await open("post/new");
      await role("textbox", "Title").fill("News");
      expect(await save()).toEqual(["content/posts/news.md"]);

      await openListed("study", "Law");
      await role("spinbutton", "Years").fill("5");
      expect(await save()).toEqual(["content/studies/jus.md"]);
      expect(clone.source("content/studies/jus.md")).toBe(LAW.replace("4 #", "5 #"));

      // The tag's archive is in permalinks.json, and loses its only post.
      await openListed("post", "Old news");
      await role("checkbox", "Once").click();
      expect(await saveAndAnswer("Continue")).toEqual({
        notices: ["This also takes 1 archive off the site, with no posts left: /tag/once/."],
        files: ["content/posts/old-news.md", "permalinks.json"],
      });

      expect(clone.cli("build", "--frozen")).toMatchObject({ status: 0 });
      expect(clone.page("/news/")).toContain("News");
    },
  );
});
