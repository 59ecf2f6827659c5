// The esbuild plugins that scripts/bundle.js uses to patch the modules that it bundles.
import path from "node:path";
import { pathToFileURL } from "node:url";

/** Leaves out gray-matter's own parsers and the old js-yaml that they load, since we always pass it our parsers. */
export const withoutSpareParser = {
  name: "without-spare-parser",
  setup({ onLoad }) {
    onLoad({ filter: /gray-matter.lib.engines\.js$/ }, () => ({ contents: "module.exports = {};" }));
  },
};

/**
 * Inlines satteri's 40 modules, but loads the one that finds its native binary from the installed package. satteri's
 * version is pinned, so the inlined code matches the installed binary.
 */
export const withInstalledSatteri = {
  name: "with-installed-satteri",
  setup({ onLoad }) {
    onLoad({ filter: /node_modules.satteri.index\.js$/ }, async ({ path: file }) => {
      const names = Object.keys(await import(pathToFileURL(file)));
      const installed = 'new URL("../index.js", import.meta.resolve("satteri"))';
      return { contents: `export const { ${names.join(", ")} } = await import(${installed});` };
    });
  },
};

/**
 * Loads some of Node's modules with `process.getBuiltinModule`, which starts faster. An `import` evaluates all of a
 * module's getters, and so also loads streams, web crypto and more.
 */
export const withPlainBuiltins = {
  name: "with-plain-builtins",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:(fs|crypto|util|module)$/ }, ({ path: name }) => ({
      path: name,
      namespace: "builtin",
    }));
    onLoad({ filter: /./, namespace: "builtin" }, ({ path: name }) => {
      const each = Object.keys(process.getBuiltinModule(name)).map(
        (key) => `export const ${key} = /* @__PURE__ */ Reflect.get(builtin, "${key}");`,
      );
      const whole = `const builtin = process.getBuiltinModule("${name}"); export default builtin;`;
      return { contents: [whole, ...each].join("\n") };
    });
  },
};

/** Stubs the Node-only modules, so that the hosted editor can run the build's own site-resolving code in a browser. */
export const withoutNode = {
  name: "without-node",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\..*\/package\.js$/ }, () => ({
      path: path.resolve("client/cms/node/package.ts"),
    }));
    onResolve({ filter: /^(node:)?fs$/ }, () => ({ path: "fs", namespace: "unused" }));
    onResolve({ filter: /^node:util$/ }, () => ({ path: "util", namespace: "unused" }));
    onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "module.exports = {};" }));
  },
};

/**
 * Makes every entry point import the whole core, so that the core becomes a single chunk. Otherwise esbuild makes a
 * chunk for each set of entry points that share a module, and Node is slow to load 40 chunks.
 */
export const withOneCore = {
  name: "with-one-core",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\./ }, ({ kind, path: name, resolveDir }) => {
      const file = path.relative(".", path.join(resolveDir, name));
      const isOtherEntry = kind === "entry-point" && path.basename(file) !== "index.ts";
      return kind === "dynamic-import" || isOtherEntry ? { path: file, namespace: "entry" } : undefined;
    });
    onLoad({ filter: /./, namespace: "entry" }, ({ path: file }) => ({
      contents: `import "./src/index.js"; export * from ${JSON.stringify(`./${file}`)};`,
      resolveDir: ".",
    }));
  },
};
