import type { Config } from "../sources/config/config.js";
import { CONTENT_FOLDER } from "../sources/content/file-names.js";
import { type Problems, SiteError } from "../support/diagnostics/diagnostic.js";
import { isInside, relativeName } from "../support/files/paths.js";
import { FolderHistory } from "../support/git/folder-history.js";
import type { Log } from "../support/git/log.js";

/** The git history of `content/`. Where it cannot be had in full, posts get no revisions, and a warning says why. */
export class RevisionLog {
  readonly #history: FolderHistory;

  constructor(private readonly root: string) {
    this.#history = new FolderHistory(root, CONTENT_FOLDER);
  }

  async read(config: Config, problems: Problems): Promise<Log | undefined> {
    const warn = (reason: string, hint: string | undefined): undefined => {
      const message = `${reason}, so posts get no revisions.`;
      problems.warn({ code: "revisions", ...config.locate("revisions"), message, hint });
    };
    try {
      const found = await this.#history.read();
      if (!found)
        return warn(
          "The site is in no git repository, or git is not installed",
          "Run `git init`, or remove revisions from the config.",
        );
      const [shallow] = found.shallow;
      if (shallow === undefined) return found.log;
      const clone = isInside(shallow, this.root)
        ? "This clone"
        : `The clone in ${relativeName(this.root, shallow)}/`;
      return warn(
        `${clone} is shallow`,
        "Run `git fetch --unshallow` in it. In GitHub Actions, give the checkout fetch-depth: 0. In GitLab CI, set GIT_DEPTH to 0.",
      );
    } catch (error) {
      if (!(error instanceof SiteError)) throw error;
      return warn("git cannot read the history", error.diagnostics[0]?.hint);
    }
  }
}
