import type { DirectiveNode, ElementNode, ExpressionNode, SourceLocation, TemplateChildNode } from "@vue/compiler-dom";
import type { Span } from "../../../syntax/nodes";
import { code, type Code, deferred, INPUT, loop, quote, shown, textOf, written } from "../code";
import { vueParser } from "../parsers";
import { wordsIn } from "../syntax";
import type { Translator } from "../translator";

const BRANCHES = new Map([
  ["if", "if"],
  ["else-if", "else if"],
  ["else", "else"],
]);

const BUILT_IN = /^(if|else-if|else|for|slot|bind|on|model|show|html|text|memo|once|cloak)$/;

/** A handler that is a function or the name of one. Any other is the body of one. */
const FUNCTION = /^(async\s+)?(function\b|([\w$]+|\([^()]*\))\s*=>[^]*[^;]$)|^[\w$.]+$/;

/** Writes the code for a `<template>`. */
export class Template {
  /** A tag, a directive or a `ref` stands for the variable of `<script setup>` that is spelt like it, if there is one. */
  readonly implicitUses: Code[] = [];

  constructor(private readonly translator: Translator) {}

  childrenOf({ children }: ElementNode): Code {
    const { NodeTypes } = vueParser();
    return children.map((node, index) => {
      if (node.type === NodeTypes.COMMENT) {
        const next = children.slice(index + 1).find(({ loc }) => loc.source.trim());
        this.translator.honourIgnore(node.content, next && spanAt(next.loc));
      }
      const value = node.type === NodeTypes.INTERPOLATION ? expressionOf(node.content) : undefined;
      return isElement(node) ? this.branchOf(node) : value && shown(value);
    });
  }

  /** On one element, `v-if` is tested outside `v-for`. */
  private branchOf(element: ElementNode): Code {
    const branch = directivesOf(element).find(({ name }) => BRANCHES.has(name));
    if (!branch) return this.loopOf(element);
    const test = branch.exp && code` (${expressionOf(branch.exp)})`;
    return code`${BRANCHES.get(branch.name)}${test} {\n${this.loopOf(element)}}\n`;
  }

  private loopOf(element: ElementNode): Code {
    const directive = directivesOf(element).find(({ name }) => name === "for");
    const body = this.contentOf(element);
    if (!directive) return body;
    const { start } = spanAt(directive.loc);
    const keyword = { start, end: start + "v-for".length };
    if (!directive.forParseResult) return void this.translator.syntaxError(keyword, "v-for has an invalid expression");
    const { source, value, key, index } = directive.forParseResult;
    const counters = [key, index].map(expressionOf).filter((name) => name !== undefined);
    return loop({ keyword, list: expressionOf(source), item: expressionOf(value), counters, body });
  }

  private contentOf(element: ElementNode): Code {
    const directives = directivesOf(element);
    const slotProps =
      expressionOf(directives.find(({ name }) => name === "slot")?.exp) ?? attributeOf(element, "slot-scope");
    const children = this.childrenOf(element);
    const reference = attributeOf(element, "ref") ?? "";
    if (wordsIn(reference).includes(reference)) this.implicitUses.push(written(reference));
    const custom = directives.filter(({ name }) => !BUILT_IN.test(name)).map(({ name }) => `v-${name}`);
    if (element.tagType === vueParser().ElementTypes.COMPONENT) custom.push(element.tag);
    this.implicitUses.push(custom.flatMap(wordsIn).map(shown));
    return [directives.map(effectOf), slotProps ? code`{\nlet ${slotProps} = ${INPUT};\n${children}}\n` : children];
  }
}

function effectOf({ name, arg, exp, modifiers }: DirectiveNode): Code {
  const value = expressionOf(exp);
  const key =
    arg && "isStatic" in arg && !arg.isStatic ? shown(quote(arg.loc.start.offset + 1, arg.content)) : undefined;
  if (/^(if|else-if|else|for|slot)$/.test(name)) return key;
  // `:user-name` is short for `:user-name="userName"`.
  if (name === "bind" && !value && arg) return key ?? wordsIn(arg.loc.source).map(shown);
  if (!value) return key;
  if (name === "on" && arg) {
    return [key, FUNCTION.test(textOf(value).trim()) ? shown(value) : deferred(value, "$event")];
  }
  const writes = name === "model" || (name === "bind" && modifiers.some(({ content }) => content === "sync"));
  return [key, shown(value), writes ? written(value) : undefined];
}

function expressionOf(node: ExpressionNode | undefined): Code {
  if (!node || !("content" in node) || !node.content.trim()) return undefined;
  const span = spanAt(node.loc);
  // The parser has decoded character references, such as `&amp;`.
  return node.content.length === span.end - span.start
    ? quote(span.start, node.content)
    : [{ ...span, text: node.content }, "\n"];
}

function directivesOf({ props }: ElementNode): DirectiveNode[] {
  return props.filter((prop) => "modifiers" in prop);
}

/** Empty for an attribute without a value. */
export function attributeOf({ props }: ElementNode, name: string): string | undefined {
  const found = props.filter((prop) => "value" in prop).find((prop) => prop.name === name);
  return found && (found.value?.content ?? "");
}

export function isElement(node: TemplateChildNode): node is ElementNode {
  return node.type === vueParser().NodeTypes.ELEMENT;
}

export function spanAt({ start, end }: SourceLocation): Span {
  return { start: start.offset, end: end.offset };
}
