import http from "node:http";
import { onTestFinished } from "vitest";
import { serve } from "../../dist/index.js";
import { site } from "./site.ts";

/** Sends a path exactly as it is given, which `fetch` would tidy, and follows no redirect. */
export function request(port, path, options = {}) {
  return new Promise((resolve, reject) => {
    const sent = http.request(
      { host: "127.0.0.1", port, path, agent: false, ...options },
      async (response) => {
        const bytes = Buffer.concat(await response.toArray());
        resolve({ status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() });
      },
    );
    sent.on("error", reject).end();
  });
}

export const withoutClient = (html) =>
  html.replace(/<script type="module" src="\/__typecase\/[^>]*><\/script>/, "");

/** A site with a preview server on a free port. `told` gathers what the terminal would show. */
export async function previewed(files, options = {}) {
  const result = site(files);
  result.told = [];
  result.start = async (port) => {
    const server = await serve(result.root, {
      ...options,
      port,
      onProblems: (found) => result.told.push(...found),
    });
    onTestFinished(() => server.close());
    result.server = server;
  };
  await result.start(0);
  result.get = (path, options) => request(result.server.port, path, options);
  result.text = async (path) => withoutClient((await result.get(path)).text);
  return result;
}
