import type { AST } from "svelte/compiler";
import type { Span } from "../../../syntax/nodes";
import { code, type Code, commaSeparated, INPUT, loop, quote, shown, written } from "../code";
import type { Translator } from "../translator";

type Child = AST.Fragment["nodes"][number];
type Attribute = AST.BaseElement["attributes"][number];

/** Writes the code for the markup of a Svelte component. */
export class Markup {
  constructor(private readonly translator: Translator) {}

  of(fragment: AST.Fragment | null | undefined): Code {
    const nodes = fragment?.nodes.filter((node) => node.type !== "Text") ?? [];
    nodes.forEach(
      (node, index) => node.type === "Comment" && this.translator.honourIgnore(node.data, nodes[index + 1]),
    );
    // What is declared holds in all of its block, wherever it stands.
    const declarations = nodes.filter(declares);
    const body = [...declarations, ...nodes.filter((node) => !declares(node))].map((node) => this.ofChild(node));
    return declarations.length > 0 ? code`{\n${body}}\n` : body;
  }

  private ofChild(node: Child): Code {
    switch (node.type) {
      case "Text":
      case "Comment":
      case "DebugTag":
        return undefined;
      case "ExpressionTag":
      case "HtmlTag":
      case "RenderTag":
      case "AttachTag":
        return shown(this.quote(node.expression));
      case "ConstTag":
      case "DeclarationTag":
        return node.declaration.declarations.map(
          ({ id, init }) => code`${node.declaration.kind} ${this.quote(id)} = (${this.quote(init) ?? INPUT});\n`,
        );
      case "IfBlock": {
        const otherwise = node.alternate && code`else {\n${this.of(node.alternate)}}\n`;
        return code`if (${this.quote(node.test)}) {\n${this.of(node.consequent)}}\n${otherwise ?? undefined}`;
      }
      case "EachBlock":
        return [this.loopOf(node), this.of(node.fallback)];
      case "AwaitBlock": {
        const outcomes = [this.given([node.value], node.then), this.given([node.error], node.catch)];
        return [shown(this.quote(node.expression)), this.of(node.pending), outcomes];
      }
      case "KeyBlock":
        return [shown(this.quote(node.expression)), this.of(node.fragment)];
      case "SnippetBlock": {
        const parameters = commaSeparated(node.parameters.map((parameter) => this.quote(parameter)));
        return code`function ${this.quote(node.expression)}(${parameters}) {\n${this.of(node.body)}}\n`;
      }
      default:
        return this.ofElement(node);
    }
  }

  private loopOf({ start, expression, context, index, key, body }: AST.EachBlock): Code {
    const keyword = this.translator.source.indexOf("#each", start);
    return loop({
      keyword: { start: keyword, end: keyword + "#each".length },
      list: this.quote(expression),
      item: this.quote(context),
      counters: index ? [index] : [],
      body: [key && shown(this.quote(key)), this.of(body)],
    });
  }

  private ofElement(node: AST.ElementLike): Code {
    const dynamic = node.type === "SvelteComponent" ? node.expression : node.type === "SvelteElement" && node.tag;
    const slotProps = node.attributes.flatMap((it) => (it.type === "LetDirective" ? (it.expression ?? it.name) : []));
    return [
      dynamic && dynamic.type !== "Literal" ? shown(this.quote(dynamic)) : undefined,
      node.attributes.map((attribute) => this.ofAttribute(attribute)),
      this.given(slotProps, node.fragment),
    ];
  }

  private ofAttribute(node: Attribute): Code {
    if (node.type === "LetDirective") return undefined;
    if ("value" in node) {
      const parts = node.value === true ? [] : [node.value].flat();
      return parts.map((part) => this.ofChild(part));
    }
    const value = this.quote(node.expression);
    if (/^(Use|Transition|Animate)Directive$/.test(node.type) && "name" in node)
      return [shown(node.name), value && shown(value)];
    const writes = node.type === "BindDirective" && node.expression.type !== "SequenceExpression";
    return value && [shown(value), writes ? written(value) : undefined];
  }

  /** A fragment with variables that come from outside the component. */
  private given(patterns: readonly (object | string | null)[], fragment: AST.Fragment | null): Code {
    const declarations = patterns.flatMap((pattern) =>
      pattern ? [code`let ${typeof pattern === "string" ? pattern : this.quote(pattern)} = ${INPUT};\n`] : [],
    );
    return declarations.length > 0 ? code`{\n${declarations}${this.of(fragment)}}\n` : this.of(fragment);
  }

  private quote(node: object | null | undefined): Code {
    if (!node) return undefined;
    const { start, end } = spanOfNode(node);
    return quote(start, this.translator.source.slice(start, end));
  }
}

function declares({ type }: Child): boolean {
  return type === "ConstTag" || type === "DeclarationTag" || type === "SnippetBlock";
}

/** The parser gives every node its offsets, though the types of JavaScript's nodes do not say so. */
export function spanOfNode(node: object): Span {
  return node as Span;
}
