import { isRecord, unique } from "../../../support/collections.js";
import { escapeHtml } from "../../../support/html/escape.js";

/** The origins of each git host's API, files and avatars. Not used if the backend sets its own `api_root`. */
export const GIT_HOSTS: Readonly<Record<string, readonly string[]>> = {
  github: ["https://api.github.com", "https://github.com", "https://*.githubusercontent.com"],
  gitlab: ["https://gitlab.com"],
  gitea: ["https://gitea.com"],
  "test-repo": [],
};

function originsOf(backend: unknown): string[] {
  if (!isRecord(backend)) return [];
  const named = [backend.api_root, backend.graphql_api_root, backend.base_url].flatMap((url) =>
    typeof url === "string" && URL.canParse(url) ? new URL(url).origin : [],
  );
  return [...(backend.api_root ? [] : (GIT_HOSTS[String(backend.name)] ?? [])), ...named];
}

/**
 * The HTML page that loads Sveltia. Its content security policy stops Sveltia from calling status pages, and
 * stops a post's preview from loading images and videos from hosts that are not listed.
 */
export function adminPage(title: string, url: string, backend: unknown, hosts: readonly string[]): string {
  const sources = unique(["'self'", "blob:", "data:", ...originsOf(backend), ...hosts]).join(" ");
  const policy = [
    `default-src ${sources}`,
    "style-src 'self' 'unsafe-inline' blob:",
    "script-src 'self' 'wasm-unsafe-eval' blob:",
  ].join("; ");
  const folder = escapeHtml(url);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<meta http-equiv="Content-Security-Policy" content="${escapeHtml(policy)}">
<title>${escapeHtml(title)}</title>
<link rel="cms-config-url" type="application/yaml" href="${folder}config.yml">
<script type="module" src="${folder}typecase.js"></script>
</head>
<body>
<noscript>The editor needs JavaScript.</noscript>
</body>
</html>
`;
}
