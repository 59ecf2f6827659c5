import path from "node:path";
import { type CommitRequest, commitChanges } from "./commit.js";
import { fastForward, incomingPaths } from "./fast-forward.js";
import { type GeneratedFile, mergedCommit } from "./merge.js";
import {
  type Comparison,
  compare,
  fetchBranch,
  pushBranch,
  type RemoteBranch,
  remoteBranchOf,
} from "./remote.js";
import { refuse } from "./run.js";
import { idOf, type WorkTree, workTreeOf } from "./work-tree.js";

export interface RepositoryOptions {
  readonly generated: GeneratedFile;
  /** Runs `change` while nothing else reads or writes the site. `files` are the absolute paths that it may change. */
  changeFiles(files: readonly string[], change: () => Promise<void>): Promise<void>;
  /** How long the git host may stay silent before the attempt is given up. */
  readonly silenceMs?: number;
}

export interface PushResult {
  /** How many of the host's commits were taken in first. */
  readonly received: number;
  readonly sent: number;
  /** Whether the push made the branch on the host. A new branch may need no new commit. */
  readonly isNewBranch: boolean;
}

/** How often to start again when someone else pushes between our fetch and our push. */
const PUSH_ATTEMPTS = 3;

/** Returns a function that runs the steps that it is given one after another. */
function queue(): <T>(step: () => Promise<T>) => Promise<T> {
  let last: Promise<unknown> = Promise.resolve();
  return (step) => {
    const result = last.then(step);
    last = result.catch(() => {});
    return result;
  };
}

/** Commits, pulls and pushes for one site. Every failure is a `SiteError` that an author can read. */
export class Repository {
  // Two queues, so that a slow host never holds up a commit.
  readonly #withHost = queue();
  readonly #withBranch = queue();
  #fetching: Promise<void> | undefined;

  constructor(
    private readonly root: string,
    private readonly options: RepositoryOptions,
  ) {}

  commit(request: CommitRequest): Promise<void> {
    return this.#withBranch(async () =>
      commitChanges(await this.#workTree(), request, (work) => this.options.changeFiles([], work)),
    );
  }

  /** What is unpushed and what is behind, as of the last fetch. `name` is the host's branch, such as `origin/main`. */
  async compare(): Promise<Comparison & { readonly name: string }> {
    const tree = await this.#workTree();
    const branch = await remoteBranchOf(tree);
    return { name: `${branch.remote}/${branch.name}`, ...(await compare(tree, branch)) };
  }

  /** Asks the host for its commits, without taking them in. Calls that overlap share one request. */
  fetch(): Promise<void> {
    this.#fetching ??= this.#withHost(async () => {
      const tree = await this.#workTree();
      await fetchBranch(tree, await remoteBranchOf(tree), this.options.silenceMs);
    }).finally(() => {
      this.#fetching = undefined;
    });
    return this.#fetching;
  }

  /** Takes in the host's commits, and returns how many there were. */
  async pull(): Promise<number> {
    await this.fetch();
    return this.#takeIn();
  }

  /** Takes in the host's commits, and then sends ours. */
  async push(): Promise<PushResult> {
    let received = 0;
    for (let attempt = 0; attempt < PUSH_ATTEMPTS; attempt++) {
      received += await this.pull();
      const result = await this.#withHost(() => this.#send());
      if (result) return { received, ...result };
    }
    return refuse(
      "Others keep pushing to the git host at the same time.",
      "Your work is safe here. Try again.",
    );
  }

  /** Returns undefined if the host has commits that must be taken in first. */
  async #send(): Promise<Omit<PushResult, "received"> | undefined> {
    const tree = await this.#workTree();
    const branch = await remoteBranchOf(tree);
    const { unpushed, isOnHost } = await compare(tree, branch);
    const isNewBranch = !isOnHost && (await idOf(tree, "HEAD")) !== undefined;
    const result = { sent: unpushed.count, isNewBranch };
    if (unpushed.count === 0 && !isNewBranch) return result;
    return (await pushBranch(tree, branch, this.options.silenceMs)) ? result : undefined;
  }

  #takeIn(): Promise<number> {
    return this.#withBranch(async () => {
      const tree = await this.#workTree();
      const branch = await remoteBranchOf(tree);
      const { behind } = await compare(tree, branch);
      if (behind.count > 0) await this.#merge(tree, branch);
      return behind.count;
    });
  }

  async #merge(tree: WorkTree, branch: RemoteBranch): Promise<void> {
    const { generated, changeFiles } = this.options;
    const target = await mergedCommit(tree, branch, generated);
    const incoming = await incomingPaths(tree, target);
    // Start from `root`, because `tree.top` has its symbolic links resolved.
    const files = incoming.map((each) =>
      path.join(this.root, path.posix.relative(`/${tree.prefix}`, `/${each}`)),
    );
    await changeFiles(files, () => fastForward(tree, target, new Set(incoming), generated));
  }

  async #workTree(): Promise<WorkTree> {
    return (await workTreeOf(this.root)) ?? refuse("The site is not in a git repository.", "Run `git init`.");
  }
}
