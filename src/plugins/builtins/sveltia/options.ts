import { existsSync } from "node:fs";
import path from "node:path";
import type { CmsOptions } from "../../../interface/options.js";
import { whyNoSitePath } from "../../../resolve/routes/table.js";
import type { Config } from "../../../sources/config/config.js";
import { fail } from "../../../support/diagnostics/diagnostic.js";
import { suggest } from "../../../support/diagnostics/suggest.js";
import { relativeName } from "../../../support/files/paths.js";
import { GIT_HOSTS } from "./page.js";

type Backend = CmsOptions["backend"];

const EXAMPLE = 'Write: backend: { name: "github", repo: "ann/site" }.';
/**
 * Matches backend keys that look like credentials. Sveltia has no such option, but people expect one, and the
 * backend's config is published with the site.
 */
const SECRET_KEY = /secret|password|token$/i;

function repositoryAbove(folder: string): string | undefined {
  if (existsSync(path.join(folder, ".git"))) return folder;
  return path.dirname(folder) === folder ? undefined : repositoryAbove(path.dirname(folder));
}

/** The path of the API on a server of one's own. Sveltia completes GitHub's, but takes these as they are written. */
const API_PATHS: Readonly<Record<string, string>> = { gitea: "/api/v1", gitlab: "/api/v4" };
const ADDRESS_KEYS = ["base_url", "api_root"] as const;

/**
 * Completes the addresses of a Gitea or GitLab server from either one. With one missing, Sveltia would use
 * gitea.com or gitlab.com for it.
 */
function withAddresses(backend: Backend): Backend {
  const apiPath = API_PATHS[backend.name];
  const [base, api] = ADDRESS_KEYS.map((key) => (backend[key] as string | undefined)?.replace(/\/+$/, ""));
  const given = api ?? base;
  // Without PKCE, GitLab's `base_url` is the address of an OAuth relay, and not of the server.
  const signsInThere = backend.name === "gitea" || backend.auth_type === "pkce";
  if (!apiPath || !given || (!api && !signsInThere)) return backend;
  const serverOf = (address: string): string => address.replace(/(?<!\/)\/api(\/v\d+)?$/, "");
  return {
    ...backend,
    ...(signsInThere && { base_url: serverOf(base ?? given) }),
    api_root: serverOf(given) + apiPath,
  };
}

/**
 * Validates the `cms` options and fills in the defaults. Returns the admin page's URL path, the site's
 * folder relative to the repository's root, and the backend. Throws a `SiteError` for invalid options.
 */
export function resolveOptions(
  options: CmsOptions,
  root: string,
  config: Config,
): { path: string; folder: string; backend: Backend } {
  function refuse(keys: readonly string[], message: string, hint: string): never {
    return fail({ code: "cms", ...config.locate("cms", ...keys), message, hint });
  }
  const { backend, hosts = [] } = options;
  if (!backend?.name) refuse(["backend"], "cms does not say which git host holds the site.", EXAMPLE);
  if (!Object.hasOwn(GIT_HOSTS, backend.name))
    refuse(
      ["backend", "name"],
      `Unknown backend "${backend.name}".`,
      suggest(String(backend.name), Object.keys(GIT_HOSTS)),
    );
  const isTestRepo = backend.name === "test-repo";
  if (!isTestRepo && !/^[^\s/:]+(\/[^\s/:]+)+$/.test(backend.repo ?? ""))
    refuse(["backend", "repo"], "The backend needs the repository's owner and name.", EXAMPLE);
  const secret = Object.keys(backend).find((key) => SECRET_KEY.test(key));
  if (secret)
    refuse(
      ["backend", secret],
      `The backend's "${secret}" would be published.`,
      "Remove it. People sign in with their own accounts.",
    );
  for (const key of ADDRESS_KEYS) {
    const address = backend[key];
    if (
      address === undefined ||
      (/^https?:\/\/[^\s?#@]+$/i.test(String(address)) && URL.canParse(String(address)))
    )
      continue;
    refuse(
      ["backend", key],
      `The backend's ${key} is not a server's address.`,
      'Write it as "https://git.example.com".',
    );
  }
  const badHost = hosts.find((host) => !/^https?:\/\/[^\s/;,']+\/?$/.test(host));
  if (badHost !== undefined)
    refuse(["hosts"], `"${badHost}" is no origin.`, 'Write it as "https://media.example.com".');
  const page = `/${options.path ?? "admin"}/`.replace(/\/+/g, "/");
  const reason = whyNoSitePath(page);
  if (reason) refuse(["path"], `The path "${options.path}" ${reason}.`, 'Write one like "/admin/".');
  const folder = options.folder ?? (isTestRepo ? "" : relativeName(repositoryAbove(root) ?? root, root));
  return { path: page, folder: folder.replace(/^\/+/, ""), backend: withAddresses(backend) };
}
