/** A directed graph over names. A name without an entry has no successors. */
export type Graph = ReadonlyMap<string, readonly string[]>;

export interface Component {
  readonly members: readonly string[];
  /** It has several members, or one that leads to itself. */
  readonly isCyclic: boolean;
}

/** The strongly connected components, each after those that it leads to: Tarjan's algorithm, without recursion. */
export function components(graph: Graph): Component[] {
  const found: Component[] = [];
  /** The index in `open` of each name that has been visited, or Infinity once its component is complete. */
  const places = new Map<string, number>();
  const open: string[] = [];
  const path: { successors: readonly string[]; next: number; place: number; low: number }[] = [];
  const enter = (name: string): void => {
    const place = open.push(name) - 1;
    places.set(name, place);
    path.push({ successors: graph.get(name) ?? [], next: 0, place, low: Infinity });
  };
  for (const root of graph.keys()) {
    if (!places.has(root)) enter(root);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const successor = top.successors[top.next++];
      if (successor !== undefined) {
        const place = places.get(successor);
        if (place === undefined) enter(successor);
        else top.low = Math.min(top.low, place);
        continue;
      }
      path.pop();
      if (top.low < top.place) {
        path.at(-1)!.low = Math.min(path.at(-1)!.low, top.low);
      } else {
        const members = open.splice(top.place);
        for (const member of members) places.set(member, Infinity);
        found.push({ members, isCyclic: top.low === top.place });
      }
    }
  }
  return found;
}

export function cyclicComponents(graph: Graph): (readonly string[])[] {
  return components(graph).flatMap(({ members, isCyclic }) => (isCyclic ? [members] : []));
}

/** Numbers the names of a graph without cycles, so that each has a higher number than those that it leads to. */
export function heightsIn(graph: Graph): Map<string, number> {
  return new Map(components(graph).map(({ members }, height) => [members[0]!, height]));
}
