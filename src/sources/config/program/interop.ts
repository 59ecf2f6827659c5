type Exports = Record<PropertyKey, unknown>;

export function hasKeys(value: unknown): value is Exports {
  return typeof value === "function" || (typeof value === "object" && value !== null);
}

/** True for the exports of an ES module that was compiled to CommonJS, which have `__esModule` set. */
export function isEsExports(exports: unknown): exports is Exports {
  return hasKeys(exports) && exports.__esModule === true;
}

function defaultOf(namespace: Exports): unknown {
  const given = namespace.default;
  // For a CommonJS package, Node's default export is all of `module.exports`. If the package was compiled from an ES
  // module, the real default export is inside that.
  return isEsExports(given) && given.default !== undefined ? given.default : given;
}

/**
 * Builds the namespace object that an `import` receives. It is as lenient as a bundler: a missing named export is
 * looked up on the default export, and a missing default export is the namespace itself.
 */
export function importView(current: () => Exports): object {
  function read(key: PropertyKey): unknown {
    const namespace = current();
    if (key === "default") return "default" in namespace ? defaultOf(namespace) : view;
    if (key in namespace) return namespace[key];
    if (key in Object.prototype) return (Object.prototype as Exports)[key];
    const holder = namespace.default;
    if (key === "then" || !hasKeys(holder)) return undefined;
    const value = holder[key];
    return typeof value === "function" && !Object.hasOwn(holder, key) ? value.bind(holder) : value;
  }
  // esbuild's output copies a module's own keys but keeps its prototype, so a proxy there handles all other names.
  const view: object = Object.create(new Proxy({}, { get: (_, key) => read(key) }));
  for (const key of Object.keys(current())) {
    if (key !== "__esModule") Object.defineProperty(view, key, { enumerable: true, get: () => read(key) });
  }
  return Object.defineProperty(view, "__esModule", { value: true });
}

/** Wraps a CommonJS module's exports, or a JSON value, as an ES module whose default export is the whole value. */
export function asNamespace(exports: unknown): Exports {
  const named = { ...(hasKeys(exports) && !Array.isArray(exports) ? exports : {}) };
  return Object.defineProperty(named, "default", { value: exports, enumerable: false });
}
