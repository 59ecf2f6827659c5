import type { Place, Problems } from "../../support/diagnostics/diagnostic.js";
import { LIMITS } from "../../support/limits.js";

interface Linked<T> {
  parent?: T;
  readonly slug: string;
}

/**
 * Reports each parent chain that loops or is too deep, and breaks it by removing one parent. Returns the nodes that
 * lost their parent.
 */
export function cutBadChains<T extends Linked<T>>(
  nodes: readonly T[],
  placeOf: (node: T) => Place,
  problems: Problems,
): T[] {
  const depths = new Map<T, number>();
  const cut: T[] = [];
  function cutAt(node: T, code: string, message: string, hint: string): void {
    problems.error({ code, ...placeOf(node), message, hint });
    node.parent = undefined;
    cut.push(node);
  }

  for (const start of nodes) {
    if (!start.parent) continue;
    const chain = new Set<T>();
    let node: T | undefined = start;
    for (; node && !depths.has(node) && !chain.has(node); node = node.parent) chain.add(node);
    const climbed = [...chain];
    if (node && chain.has(node)) {
      const loop = [...climbed.slice(climbed.indexOf(node)), node];
      const steps = loop.slice(0, 12).map((member) => `${member.slug} (${placeOf(member).file})`);
      const message = `These parents form a cycle: ${steps.join(" → ")}.`;
      cutAt(node, "parent-cycle", message, "Remove the parent from one of them.");
    }
    for (const member of climbed.reverse()) {
      let depth = member.parent ? (depths.get(member.parent) ?? 0) + 1 : 0;
      if (depth > LIMITS.parentDepth) {
        cutAt(member, "limit", "This is nested too deeply.", `The limit is ${LIMITS.parentDepth} ancestors.`);
        depth = 0;
      }
      depths.set(member, depth);
    }
  }
  return cut;
}
