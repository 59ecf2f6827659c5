import { execFileSync } from "node:child_process";

/** Makes a folder a repository with all its files committed, and returns a function that runs git there and throws if git fails. */
export function repositoryAt(root) {
  const git = (...words) => execFileSync("git", words, { cwd: root, encoding: "utf8", stdio: "pipe" });
  git("init");
  for (const [key, value] of Object.entries({
    "user.name": "Ann",
    "user.email": "ann@example.com",
    "commit.gpgsign": "false",
  }))
    git("config", key, value);
  git.commit = (message, date = "2020-01-01T10:00:00+01:00") => {
    git("add", "--all");
    git("commit", "--allow-empty", "--message", message, "--date", date);
  };
  git.commit("Start");
  return git;
}
