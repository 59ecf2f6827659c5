// Times the editor in a real browser, and creates the git history for the `revisions` benchmark.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { serve } from "../dist/index.js";
import { launchBrowser, median } from "./measure.js";

/** Runs the code `act` in the page, and returns the seconds until the expression `isShown` is true. */
function timeInPage(page, act, isShown) {
  return page.evaluate(`(async () => {
    const start = performance.now();
    ${act};
    while (!(${isShown})) await new Promise(requestAnimationFrame);
    return (performance.now() - start) / 1000;
  })()`);
}

export async function timeEditor(root, runs) {
  const server = await serve(root, { port: 0, editor: true });
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    await page.goto(server.editorUrl);
    await page.locator(".tiles").waitFor();
    const times = { "a list opens": [], "a form opens": [], "the preview follows": [] };
    const previewed = 'document.querySelector("iframe")?.contentDocument?.body?.textContent';
    for (let run = 0; run < runs; run++) {
      const click = (selector, index) => `document.querySelectorAll('${selector}')[${index}].click()`;
      times["a list opens"].push(
        await timeInPage(page, click('a[href="?list=post"]', 0), 'document.querySelector("tbody tr")'),
      );
      times["a form opens"].push(
        await timeInPage(page, click("tbody .name > a", run), 'document.querySelector(".cm-line")'),
      );
      await timeInPage(page, "", previewed);
      await page.locator(".cm-content").focus();
      times["the preview follows"].push(
        await timeInPage(
          page,
          'document.execCommand("insertText", false, "Zq")',
          `${previewed}.includes("Zq")`,
        ),
      );
    }
    return Object.entries(times).map(([label, seconds]) => ({ label, seconds: median(seconds) }));
  } finally {
    await browser.close();
    await server.close();
  }
}

/** Turns a site into a git repository with one commit for each content file. */
export function commitEachFile(root) {
  const names = fs
    .readdirSync(path.join(root, "content"), { recursive: true })
    .filter((name) => name.endsWith(".md"));
  const commits = names.map((name, index) => {
    const text = fs.readFileSync(path.join(root, "content", name), "utf8");
    const head = `commit refs/heads/main\ncommitter A <a@example.com> ${1_500_000_000 + index} +0000\ndata 3\nAdd\n`;
    return `${head}M 644 inline content/${name}\ndata ${Buffer.byteLength(text)}\n${text}\n`;
  });
  spawnSync("git", ["init", "--initial-branch=main"], { cwd: root });
  spawnSync("git", ["fast-import"], { cwd: root, input: commits.join("") });
  spawnSync("git", ["repack", "-adf"], { cwd: root });
}
