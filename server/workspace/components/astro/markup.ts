import type { AttributeNode, BaseNode, ExpressionNode, Node } from "@astrojs/compiler/types";
import type { Span } from "../../../syntax/nodes";
import { code, type Code, commaSeparated, quote, shown, textOf } from "../code";
import type { Translator } from "../translator";

/** The parser's offsets may point this far past the start of a node. */
const OFFSET_ERROR = 2;

/** Writes the code for Astro's markup, whose loops are JavaScript's own. A tag in an expression becomes a list of its values. */
export class Markup {
  private readonly bytes: Buffer;

  constructor(
    private readonly translator: Translator,
    /** All text before it has been quoted. */
    private cursor: number,
  ) {
    this.bytes = Buffer.from(translator.source);
  }

  of(nodes: readonly Node[]): Code {
    return this.valuesIn(nodes).map(shown);
  }

  private valuesIn(nodes: readonly Node[] = []): Code[] {
    const tags = nodes.filter(({ type }) => type !== "text");
    return tags.flatMap((node, index): Code[] => {
      if (node.type === "comment" && index + 1 < tags.length)
        this.translator.honourIgnore(node.value, this.extentOf(tags[index + 1]));
      if (node.type === "expression") return this.valueOf(node);
      if (!("attributes" in node)) return [];
      return [...node.attributes.flatMap((attribute) => this.ofAttribute(attribute)), ...this.valuesIn(node.children)];
    });
  }

  private valueOf({ children = [] }: ExpressionNode): Code[] {
    const parts: Code[] = [];
    let tags: Node[] = [];
    const endTags = (): void => {
      if (tags.length > 0) parts.push(code`[${commaSeparated(this.valuesIn(tags).map((value) => code`(${value})`))}]`);
      tags = [];
    };
    for (const child of children) {
      // Tags may stand side by side, without a fragment around them.
      if (child.type !== "text") tags.push(child);
      else if (child.value.trim()) endTags();
      if (child.type === "text" && tags.length === 0) parts.push(this.quote(child, child.value));
    }
    endTags();
    return unlessEmpty(parts);
  }

  private ofAttribute(node: AttributeNode): Code[] {
    const { kind, name, value } = node;
    if (kind === "spread" || kind === "shorthand") return unlessEmpty(this.quote(node, name));
    if (kind === "expression") return unlessEmpty(this.quote(node, value, name.length + OFFSET_ERROR));
    return kind === "template-literal" ? [this.quote(node, `\`${value}\``)] : [];
  }

  /** `text` is at least `skip` characters into the node. */
  private quote(node: BaseNode, text: string, skip = 0): Code {
    const from = Math.max(this.cursor, this.extentOf(node).start - OFFSET_ERROR + skip);
    const start = this.translator.source.indexOf(text, from);
    if (start < 0) return `${text}\n`;
    this.cursor = start + text.length;
    return quote(start, text);
  }

  /** The parser counts bytes. */
  private extentOf({ position }: BaseNode): Span {
    const [start, end] = [position?.start, position?.end].map(
      (point) => this.bytes.toString("utf8", 0, point?.offset).length,
    );
    return { start, end };
  }
}

/** Braces may hold only comments. */
function unlessEmpty(value: Code): Code[] {
  return textOf(value)
    .replace(/\/\*[^]*?\*\/|\/\/.*/g, "")
    .trim()
    ? [value]
    : [];
}
