// What scripts/bundle.js changes in the modules that it bundles.
import path from "node:path";
import { pathToFileURL } from "node:url";

/** gray-matter is always given our parsers, so the older js-yaml that it brings would load for nothing. */
export const withoutSpareParser = {
  name: "without-spare-parser",
  setup({ onLoad }) {
    onLoad({ filter: /gray-matter.lib.engines\.js$/ }, () => ({ contents: "module.exports = {};" }));
  },
};

/** satteri's 40 modules are inlined, but not the one that finds its binary. Its version is pinned, so the two match. */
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

/** An `import` of one of Node's modules runs all its getters, and so loads streams, web crypto and more. */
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

/** The hosted editor resolves a site with the build's own code, which gets stand-ins for what it asks of Node. */
export const withoutNode = {
  name: "without-node",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\..*\/package\.js$/ }, () => ({
      path: path.resolve("client/cms/node/package.ts"),
    }));
    onResolve({ filter: /^(node:)?fs$/ }, () => ({ path: "fs", namespace: "unused" }));
    onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "module.exports = {};" }));
  },
};

/**
 * esbuild makes a chunk for each set of entries that share a module, and Node is slow to load 40 of them. Once every
 * entry imports the whole core, that is one chunk.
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
