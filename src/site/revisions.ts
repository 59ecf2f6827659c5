import type { Config } from "../sources/config/config.js";
import { CONTENT_FOLDER } from "../sources/content/file-names.js";
import type { Problems } from "../support/diagnostics/diagnostic.js";
import { type Log, readLog } from "../support/git/log.js";
import { git } from "../support/git/run.js";

/** The git history of `content/`, cached until HEAD changes. */
export class RevisionLog {
  #known: { head: string; log: Log | undefined } | undefined;

  constructor(private readonly root: string) {}

  async read(config: Config, problems: Problems): Promise<Log | undefined> {
    const { output } = await git(this.root, ["rev-parse", "--is-shallow-repository", "HEAD"]);
    const [isShallow, head = ""] = output.toString().split("\n");
    if (isShallow !== "false") {
      const [reason, hint] = isShallow
        ? [
            "This clone is shallow",
            "Run `git fetch --unshallow`. In GitHub Actions, give the checkout fetch-depth: 0.",
          ]
        : [
            "The site is in no git repository, or git is not installed",
            "Run `git init`, or remove revisions from the config.",
          ];
      problems.warn({
        code: "revisions",
        ...config.locate("revisions"),
        message: `${reason}, so posts get no revisions.`,
        hint,
      });
      return undefined;
    }
    if (this.#known?.head !== head) this.#known = { head, log: await readLog(this.root, CONTENT_FOLDER) };
    return this.#known.log;
  }
}
