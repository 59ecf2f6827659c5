type Exports = Record<PropertyKey, unknown>;

export function hasKeys(value: unknown): value is Exports {
  return typeof value === "function" || (typeof value === "object" && value !== null);
}

/** A compiled ES module says so with a hidden key. */
export function isEsExports(exports: unknown): exports is Exports {
  return hasKeys(exports) && exports.__esModule === true;
}

function defaultOf(namespace: Exports): unknown {
  const given = namespace.default;
  // Node gives all of a CommonJS package as its default, even where that was compiled from an ES module.
  return isEsExports(given) && given.default !== undefined ? given.default : given;
}

/**
 * What an `import` sees of a module. It is as lenient as a bundler: a name that is not exported is looked for on the
 * default export, and a module with no default export stands for its own.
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
  // Compiled code copies a module's keys but keeps its prototype, so that is where other names are answered.
  const view: object = Object.create(new Proxy({}, { get: (_, key) => read(key) }));
  for (const key of Object.keys(current())) {
    if (key !== "__esModule") Object.defineProperty(view, key, { enumerable: true, get: () => read(key) });
  }
  return Object.defineProperty(view, "__esModule", { value: true });
}

/** A CommonJS module or a JSON file as an ES module: the whole is its default export. */
export function asNamespace(exports: unknown): Exports {
  const named = { ...(hasKeys(exports) && !Array.isArray(exports) ? exports : {}) };
  return Object.defineProperty(named, "default", { value: exports, enumerable: false });
}
