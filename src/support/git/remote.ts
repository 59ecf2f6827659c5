import { type GitResult, gitOrFail, gitText, refuse, runGit } from "./run.js";
import { currentBranch, idOf, type WorkTree } from "./work-tree.js";

/** The branch on the git host that the current branch is pushed to. */
export interface RemoteBranch {
  readonly localName: string;
  readonly remote: string;
  readonly name: string;
  /** The local copy of the host's branch, such as `refs/remotes/origin/main`. */
  readonly trackingRef: string;
  readonly hasUpstream: boolean;
}

const FETCH_SILENCE_MS = 30_000;
const PROGRESS =
  /^(remote: )?((Enumerating|Counting|Compressing|Writing|Receiving|Unpacking) objects|Resolving deltas|Delta compression|Total \d)/;
const SIGN_IN_FAILURE =
  /terminal prompts disabled|could not read (Username|Password)|Authentication failed|Permission denied \(|Host key verification failed|returned error: 40[13]/;

/** Finds where `git push` would go. A branch with no upstream goes to `origin`, or to the only remote. */
export async function remoteBranchOf(tree: WorkTree): Promise<RemoteBranch> {
  const localName = await currentBranch(tree);
  const setting = (key: string): Promise<string | undefined> => gitText(tree.top, ["config", "--get", key]);
  const remotes = (await gitOrFail(tree.top, ["remote"])).split("\n").filter(Boolean);
  const upstreamRemote = await setting(`branch.${localName}.remote`);
  const candidates = [
    await setting(`branch.${localName}.pushRemote`),
    await setting("remote.pushDefault"),
    upstreamRemote,
    remotes.length === 1 ? remotes[0] : "origin",
  ];
  const remote =
    candidates.find((each) => each !== undefined && remotes.includes(each)) ??
    refuse("The site is not connected to a git host.", "Connect it with `git remote add origin <address>`.");

  const upstreamName = (await setting(`branch.${localName}.merge`))?.replace(/^refs\/heads\//, "");
  const mode = (await setting("push.default")) ?? "simple";
  const followsUpstream = remote === upstreamRemote && mode !== "current" && mode !== "matching";
  const name = (followsUpstream && upstreamName) || localName;
  // Like git, do not guess: a branch that was started from origin/main may not be meant for publication.
  if (name !== localName && mode !== "upstream" && mode !== "tracking")
    refuse(
      `The branch ${localName} follows ${remote}/${name}, which has another name.`,
      `To push there, run \`git config push.default upstream\`. To keep it apart, run \`git branch --unset-upstream\`.`,
    );
  const trackingRef = `refs/remotes/${remote}/${name}`;
  return { localName, remote, name, trackingRef, hasUpstream: upstreamName !== undefined };
}

/** git's error output, without progress reports, advice for the terminal, or a password in an address. */
function reasonOf({ errorMessage }: GitResult): string {
  return errorMessage
    .split(/[\r\n]+/)
    .filter((line) => !PROGRESS.test(line) && !line.startsWith("hint:"))
    .map((line) => line.trim().replace(/(?<=:\/\/)[^\s/]+@/g, ""))
    .join("\n");
}

function refuseAfterTransfer(result: GitResult, message: string): never {
  if (result.timedOut)
    refuse("The git host does not answer.", "Your work is safe here. Check the connection, and try again.");
  if (SIGN_IN_FAILURE.test(result.errorMessage))
    refuse(
      "The git host wants you to sign in, and the editor cannot ask for a password.",
      `Set up a credential helper or an SSH agent, so that \`git push\` works without asking. git said: ${reasonOf(result)}`,
    );
  return refuse(message, `Your work is safe here. git said: ${reasonOf(result)}`);
}

/** Updates the local copy of the host's branch. Changes none of the site's files. */
export async function fetchBranch(
  tree: WorkTree,
  { remote, name, trackingRef }: RemoteBranch,
  silenceMs = FETCH_SILENCE_MS,
): Promise<void> {
  const args = ["fetch", "--progress", "--", remote, `+refs/heads/${name}:${trackingRef}`];
  const result = await runGit(tree.top, args, { silenceMs });
  if (result.ok) return;
  if (!result.errorMessage.includes("couldn't find remote ref"))
    refuseAfterTransfer(result, "The git host cannot be reached.");
  // The host does not have the branch yet, or no longer has it.
  if (await idOf(tree, trackingRef)) await gitOrFail(tree.top, ["update-ref", "-d", trackingRef]);
}

/** Pushes the branch, and never by force. Returns false if the host has gained commits since the last fetch. */
export async function pushBranch(tree: WorkTree, branch: RemoteBranch, silenceMs?: number): Promise<boolean> {
  const { localName, remote, name, trackingRef, hasUpstream } = branch;
  const before = await idOf(tree, trackingRef);
  const options = ["--progress", ...(hasUpstream ? [] : ["--set-upstream"])];
  const args = ["push", ...options, "--", remote, `refs/heads/${localName}:refs/heads/${name}`];
  const result = await runGit(tree.top, args, { silenceMs });
  if (!result.ok) {
    if (/\((fetch first|non-fast-forward)\)|cannot lock ref .* but expected/.test(result.errorMessage))
      return false;
    refuseAfterTransfer(result, "The push was refused.");
  }
  // In a clone of a single branch, git does not update its copy of any other branch.
  if ((await idOf(tree, trackingRef)) === before) await fetchBranch(tree, branch, silenceMs);
  return true;
}

/** The commits that only one side has. */
export interface CommitList {
  readonly count: number;
  /** The newest few. */
  readonly newest: readonly { readonly id: string; readonly author: string; readonly message: string }[];
}

export interface Comparison {
  readonly unpushed: CommitList;
  readonly behind: CommitList;
  /** Whether the host has the branch. */
  readonly isOnHost: boolean;
}

const LISTED_COMMITS = 10;
const NO_COMMITS: CommitList = { count: 0, newest: [] };

async function listCommits({ top }: WorkTree, range: readonly string[]): Promise<CommitList> {
  const count = Number(await gitOrFail(top, ["rev-list", "--count", ...range, "--"]));
  if (count === 0) return NO_COMMITS;
  const options = [`--max-count=${LISTED_COMMITS}`, "--no-show-signature", "--format=%H%x00%aN%x00%s"];
  const lines = (await gitOrFail(top, ["log", ...options, ...range, "--"])).split("\n");
  const newest = lines.map((line) => {
    const [id = "", author = "", message = ""] = line.split("\0");
    return { id, author, message };
  });
  return { count, newest };
}

/** Compares the current branch with the host's, as that was at the last fetch. */
export async function compare(tree: WorkTree, { remote, trackingRef }: RemoteBranch): Promise<Comparison> {
  const [ours, theirs] = [await idOf(tree, "HEAD"), await idOf(tree, trackingRef)];
  return {
    unpushed: ours ? await listCommits(tree, [ours, "--not", theirs ?? `--remotes=${remote}`]) : NO_COMMITS,
    behind: theirs ? await listCommits(tree, ours ? [theirs, "--not", ours] : [theirs]) : NO_COMMITS,
    isOnHost: theirs !== undefined,
  };
}
