/** What a postprocessor can see and do, as far as its text shows. In doubt, it can see everything. */
import type { AnyNode, Program } from "acorn";
import type { Action, Builtin } from "../../../grammar/origin.js";
import type { Code } from "../../../grammar/symbol.js";
import {
  assignedBy,
  declaredBy,
  isFunction,
  LENIENT,
  parseJavaScript,
  stripTypes,
  walk,
  type FunctionNode,
} from "../../../javascript/syntax.js";

type Traits = Omit<Action, "code">;

/** A piece of parsed code. */
interface Parsed<Node extends AnyNode = AnyNode> {
  readonly node: Node;
  readonly text: string;
}

/** What stands in a piece of code. `mentions` are the top-level declarations that it names. */
interface Survey {
  takesReject: boolean;
  mutates: boolean;
  readonly mentions: AnyNode[];
}

const MUTATORS = /^(?:push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|assign|defineProperty|freeze)$/;

/** Standard methods and functions that leave their arguments as they are. */
const READERS =
  /^(?:concat|join|slice|substr|substring|includes|indexOf|replace|split|test|at|flat|map|flatMap|filter|reduce|forEach|some|every|find|isArray|parse|stringify)$/;
const CONVERTERS = /^(?:Number|String|Boolean|BigInt|RegExp|Error|parseInt|parseFloat)$/;

/** The bodies of nearley's own postprocessors, with `§` for the parameter and without spaces. */
const BUILTIN_BODIES = new Map<string, Builtin>([
  ["§[0]", "first"],
  ["null", "null"],
  ['§.join("")', "join"],
  ["§.join('')", "join"],
  ["§[0].concat([§[1]])", "append"],
]);

export class ActionReader {
  private readonly known = new Map<string, Traits>();
  private readonly surveys = new Map<AnyNode, Survey>();
  private table: { declarations: Map<string, Parsed>; reassigned: Set<string> } | undefined;

  /** `blocks` is the code around the postprocessors, if it is known. */
  constructor(
    private readonly blocks: string,
    private readonly isTypeScript: boolean,
  ) {}

  /** Whether `id` is the grammar's own. nearley then uses it for `:?` too. */
  get hasOwnId(): boolean {
    return /\bid\b/.test(this.blocks) && (this.top.declarations.has("id") || this.top.reassigned.has("id"));
  }

  /** `isHelper`: the rule is one of nearley's own, so its children are known to be fit for a join or an append. */
  read(code: Code, isHelper: boolean): Action {
    const text = "text" in code ? code.text.trim() : Function.prototype.toString.call(code.value);
    if ("text" in code && text === "id" && !this.hasOwnId) return { builtin: "first" };
    let traits = this.known.get(text);
    if (!traits) this.known.set(text, (traits = this.traitsOf(text)));
    const canThrow = traits.builtin === "join" || traits.builtin === "append";
    return {
      code,
      ...traits,
      builtin: canThrow && (!isHelper || ("text" in code && code.span)) ? undefined : traits.builtin,
    };
  }

  private traitsOf(text: string): Traits {
    const parsed = this.parse(`(${text}\n);`);
    const [statement, ...others] = parsed?.node.body ?? [];
    if (!parsed || statement?.type !== "ExpressionStatement" || others.length > 0)
      return { seesPosition: true, seesRule: true, mutates: true };
    const expression = { node: statement.expression, text: parsed.text };
    const { node, text: around } = this.resolve(expression);
    const effects = this.effectsOf(expression);
    if (!isFunction(node) || node.async || node.generator) {
      return { seesPosition: true, seesRule: true, ...effects, mutates: true };
    }
    const source = around.slice(node.start, node.end);
    const seesAll = /\b(?:arguments|eval)\b/.test(source) || node.params.some(({ type }) => type === "RestElement");
    return {
      isPlain: true,
      seesPosition: seesAll || node.params.length > 1,
      seesRule: node.type !== "ArrowFunctionExpression" && /\b(?:this|eval)\b/.test(source),
      builtin: builtinOf(node, around),
      ...effects,
      rejects: effects.rejects || seesAll,
    };
  }

  /** The function that a name stands for, if it is declared once and stays so. */
  private resolve(expression: Parsed): Parsed {
    if (expression.node.type !== "Identifier" || this.top.reassigned.has(expression.node.name)) return expression;
    const { node, text } = this.top.declarations.get(expression.node.name) ?? expression;
    return {
      node: node.type === "VariableDeclarator" && node.id.type === "Identifier" && node.init ? node.init : node,
      text,
    };
  }

  /** Looks through an expression, and through the declarations that it mentions. */
  private effectsOf({ node: root }: Parsed): Pick<Traits, "rejects" | "mutates"> {
    const roots = new Set([root]);
    for (const node of roots) for (const declaration of this.survey(node).mentions) roots.add(declaration);
    const surveys = [...roots].map((node) => this.survey(node));
    return {
      // What a postprocessor calls cannot reject unless the postprocessor itself takes `reject`.
      rejects: isFunction(root) ? root.params.length > 2 : surveys.some(({ takesReject }) => takesReject),
      mutates: surveys.some(({ mutates }) => mutates),
    };
  }

  private survey(root: AnyNode): Survey {
    if (this.surveys.has(root)) return this.surveys.get(root)!;
    const survey: Survey = { takesReject: false, mutates: false, mentions: [] };
    walk(root, (node) => {
      const declaration = node.type === "Identifier" && this.top.declarations.get(node.name);
      if (declaration) survey.mentions.push(declaration.node);
      survey.takesReject ||= isFunction(node) && node.params.length > 2;
      survey.mutates ||= changesAValue(node) || this.callsUnknown(node);
    });
    this.surveys.set(root, survey);
    return survey;
  }

  /** A function whose text is not at hand may do anything to its arguments. */
  private callsUnknown(node: AnyNode): boolean {
    if (node.type !== "CallExpression" && node.type !== "NewExpression") return false;
    const { callee } = node;
    if (node.arguments.length === 0) return false;
    if (callee.type === "MemberExpression")
      return callee.property.type !== "Identifier" || !READERS.test(callee.property.name);
    if (callee.type !== "Identifier") return true;
    return !CONVERTERS.test(callee.name) && !isFunction(this.resolve({ node: callee, text: "" }).node);
  }

  private get top(): { declarations: Map<string, Parsed>; reassigned: Set<string> } {
    if (this.table) return this.table;
    const table = { declarations: new Map<string, Parsed>(), reassigned: new Set<string>() };
    const parsed = this.parse(this.blocks);
    if (parsed) {
      // What is declared inside a block may never run, or be out of sight.
      const statements = parsed.node.body.map((node) => ("declaration" in node && node.declaration) || node);
      const outermost = new Set<AnyNode>(
        statements.flatMap((node): AnyNode[] => ("declarations" in node ? node.declarations : [node])),
      );
      walk(parsed.node, (node, functions) => {
        for (const name of assignedBy(node)) table.reassigned.add(name);
        for (const name of functions.length === 0 ? declaredBy(node) : []) {
          if (table.declarations.has(name) || !outermost.has(node)) table.reassigned.add(name);
          table.declarations.set(name, { node, text: parsed.text });
        }
      });
    }
    return (this.table = table);
  }

  /** Code that does not parse is reported where it is written out. Here it is only unknown. */
  private parse(text: string, stripsTypes = false): Parsed<Program> | undefined {
    try {
      const plain = stripsTypes ? stripTypes(text, true) : text;
      return { node: parseJavaScript(plain, LENIENT), text: plain };
    } catch {
      return this.isTypeScript && !stripsTypes ? this.parse(text, true) : undefined;
    }
  }
}

function changesAValue(node: AnyNode): boolean {
  if (node.type === "AssignmentExpression") return node.left.type !== "Identifier";
  if (node.type === "ForInStatement" || node.type === "ForOfStatement") return node.left.type === "MemberExpression";
  if (node.type === "UpdateExpression") return node.argument.type === "MemberExpression";
  if (node.type === "UnaryExpression") return node.operator === "delete";
  return node.type === "MemberExpression" && node.property.type === "Identifier" && MUTATORS.test(node.property.name);
}

function builtinOf({ params, body }: FunctionNode, text: string): Builtin | undefined {
  const [parameter, ...others] = params;
  if (others.length > 0 || (parameter && parameter.type !== "Identifier") || body.end - body.start > 100)
    return undefined;
  const [statement, ...rest] = body.type === "BlockStatement" ? body.body : [];
  const result =
    body.type !== "BlockStatement"
      ? body
      : statement?.type === "ReturnStatement" && rest.length === 0
        ? statement.argument
        : undefined;
  if (!result) return undefined;
  const words = text.slice(result.start, result.end).match(/"[^"]*"|'[^']*'|[\w$]+|\S/g) ?? [];
  return BUILTIN_BODIES.get(words.map((word) => (word === parameter?.name ? "§" : word)).join(""));
}
