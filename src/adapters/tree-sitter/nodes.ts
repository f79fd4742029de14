/**
 * The non-nullable form on tree-sitter's own rules. It does not go through the production map, which has no place for
 * fields, aliases and precedence: these wrap a part of a rule, and stay around whatever that part becomes.
 */

/** A rule, or a part of one, as grammar.json has it. */
export interface TreeSitterNode {
  readonly type: string;
  readonly name?: string;
  readonly members?: readonly TreeSitterNode[];
  readonly content?: TreeSitterNode;
}

const BLANK: TreeSitterNode = { type: "BLANK" };

/** What is inside a token is the lexer's business, and may be empty. */
export function partsOfNode({ type, members, content }: TreeSitterNode): readonly TreeSitterNode[] {
  return type.endsWith("TOKEN") ? [] : (members ?? (content ? [content] : []));
}

const list = (type: string, members: readonly TreeSitterNode[]): TreeSitterNode =>
  members.length === 1 ? members[0]! : { type, members };

function optional(node: TreeSitterNode | undefined): TreeSitterNode {
  if (node?.type === "REPEAT1") return { ...node, type: "REPEAT" };
  return node ? { type: "CHOICE", members: [node, BLANK] } : BLANK;
}

export class NodeRewriter {
  private readonly results = {
    whole: new Map<TreeSitterNode, TreeSitterNode>(),
    nonEmpty: new Map<TreeSitterNode, TreeSitterNode | undefined>(),
  };
  private readonly nullables = new Map<TreeSitterNode, boolean>();

  /** `parts` has each nullable name, with what is to stand for its non-empty part, if it has one. */
  constructor(private readonly parts: ReadonlyMap<string, TreeSitterNode | undefined>) {}

  /** Matches what the node matched, with no nullable name in it and no repeat of the empty string. */
  whole(node: TreeSitterNode): TreeSitterNode {
    if (!this.results.whole.has(node)) this.results.whole.set(node, this.makeWhole(node));
    return this.results.whole.get(node)!;
  }

  /** The same without the empty string, unless that leaves nothing. */
  nonEmpty(node: TreeSitterNode): TreeSitterNode | undefined {
    if (!this.results.nonEmpty.has(node))
      this.results.nonEmpty.set(node, this.isNullable(node) ? this.makeNonEmpty(node) : this.whole(node));
    return this.results.nonEmpty.get(node);
  }

  private isNullable(node: TreeSitterNode): boolean {
    if (!this.nullables.has(node)) {
      const { type, name } = node;
      const parts = partsOfNode(node).map((part) => this.isNullable(part));
      const byParts = type === "SEQ" ? parts.every(Boolean) : parts.some(Boolean);
      this.nullables.set(
        node,
        type === "BLANK" || type === "REPEAT" || (type === "SYMBOL" ? this.parts.has(name!) : byParts),
      );
    }
    return this.nullables.get(node)!;
  }

  private makeWhole(node: TreeSitterNode): TreeSitterNode {
    const parts = partsOfNode(node);
    const isOption = node.type === "CHOICE" && parts.some(({ type }) => type === "BLANK");
    const wrapsEmpty =
      (isOption || node.type.startsWith("REPEAT")) &&
      parts.some((part) => !(isOption && part.type === "BLANK") && this.isNullable(part));
    if (wrapsEmpty || (node.type === "SYMBOL" && this.isNullable(node))) return optional(this.nonEmpty(node));
    const now = parts.map((part) => this.whole(part));
    if (now.every((part, at) => part === parts[at])) return node;
    return node.members ? { ...node, members: now } : { ...node, content: now[0]! };
  }

  private makeNonEmpty(node: TreeSitterNode): TreeSitterNode | undefined {
    const { type, name, members, content } = node;
    if (type === "SYMBOL") return this.parts.get(name!);
    if (content) {
      const inner = this.nonEmpty(content);
      if (!type.startsWith("REPEAT")) return inner && { ...node, content: inner };
      return inner && (inner.type === "REPEAT1" ? inner : { ...node, type: "REPEAT1", content: inner });
    }
    const options =
      type === "SEQ" ? this.byFirst(members!) : (members ?? []).flatMap((member) => this.nonEmpty(member) ?? []);
    return options.length > 0 ? list("CHOICE", options) : undefined;
  }

  /** `a? b?` without the empty string is `a b? | b`. A long sequence is halved, which keeps the result near its size. */
  private byFirst(members: readonly TreeSitterNode[]): TreeSitterNode[] {
    const half = members.length >> 1;
    const parts =
      members.length > 4 ? [list("SEQ", members.slice(0, half)), list("SEQ", members.slice(half))] : members;
    return parts.flatMap((part, at) => {
      const first = this.nonEmpty(part);
      return first ? list("SEQ", [first, ...parts.slice(at + 1).map((rest) => this.whole(rest))]) : [];
    });
  }
}
