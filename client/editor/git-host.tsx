import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { BranchState, CommitList, EditorProblem } from "../../src/editor/protocol.js";
import { count, useApp } from "./app.js";
import { ProblemList } from "./parts/problem-list.js";
import { call, problemsOf, useCall } from "./server.js";

const tookIn = (received: number): string => `Took in ${count(received, "commit")} from the git host.`;

async function pull(): Promise<string> {
  const { received } = await call("pull", {});
  return received > 0 ? tookIn(received) : "The git host has nothing new.";
}

async function push(): Promise<string> {
  const { received, sent, isNewBranch } = await call("push", {});
  const withoutCommits = isNewBranch ? "Pushed the new branch." : "There is nothing to push.";
  const outcome = sent > 0 ? `Pushed ${count(sent, "commit")}.` : withoutCommits;
  return received > 0 ? `${tookIn(received)} ${outcome}` : outcome;
}

function Commits({ commits, heading }: { commits: CommitList; heading: string }): VNode | null {
  if (commits.count === 0) return null;
  const unlisted = commits.count - commits.newest.length;
  return (
    <>
      <h2>
        {count(commits.count, "commit")} {heading}
      </h2>
      <ul>
        {commits.newest.map(({ id, author, message }) => (
          <li key={id}>
            {message} <span>by {author}</span>
          </li>
        ))}
        {unlisted > 0 && <li>and {unlisted} more</li>}
      </ul>
    </>
  );
}

function summaryOf({ name, isOnHost, unpushed, behind }: BranchState): string {
  if (!isOnHost) return `The git host has no branch ${name} yet.`;
  const differences = [
    unpushed.count > 0 && `${count(unpushed.count, "commit")} ahead of`,
    behind.count > 0 && `${count(behind.count, "commit")} behind`,
  ].filter(Boolean);
  return `This copy is ${differences.join(" and ") || "up to date with"} ${name}.`;
}

/** Shows what is unpushed and what is behind, with the buttons that pull and push. */
export function GitHost(): VNode {
  const { refreshCount, runAction } = useApp();
  const [activity, setActivity] = useState<string>();
  /** The outcome of asking the host for its commits. Undefined until the host has answered. */
  const [fetched, setFetched] = useState<{ problems?: readonly EditorProblem[] }>();
  const { result: branch, problems } = useCall("branch", {}, refreshCount + (fetched ? 1 : 0));
  useEffect(() => {
    call("fetch", {}).then(
      () => setFetched({}),
      (error) => setFetched({ problems: problemsOf(error) }),
    );
  }, []);

  async function run(label: string, action: () => Promise<string>): Promise<void> {
    setActivity(label);
    await runAction(async () => {
      const message = await action();
      setFetched({});
      return message;
    });
    setActivity(undefined);
  }

  function status(): string {
    if (activity) return activity;
    if (problems) return "Commits cannot be exchanged with a git host.";
    if (!fetched || !branch) return "Asking the git host…";
    return fetched.problems ? "The git host may have commits that are not shown here." : summaryOf(branch);
  }

  return (
    <section class="box git-host" aria-label="Git host">
      <header>
        <p>{status()}</p>
        <button type="button" disabled={activity !== undefined} onClick={() => run("Pulling…", pull)}>
          Pull
        </button>
        <button type="button" disabled={activity !== undefined} onClick={() => run("Pushing…", push)}>
          Push
        </button>
      </header>
      <ProblemList problems={problems ?? fetched?.problems} />
      {branch && !problems && (
        <>
          <Commits commits={branch.unpushed} heading="to push" />
          <Commits commits={branch.behind} heading="to pull" />
        </>
      )}
    </section>
  );
}
