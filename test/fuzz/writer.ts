// Fills in the templates of the grammar at random.
import type { Random } from "fast-check";
import { KINDS, sectionOf, type Sign, type Template } from "./grammar";

/** Where a variable from outside all loops lives. */
export type Home = "parameter" | "local" | "module" | "field";

export interface Variable {
  /** How code refers to it, such as `xs` or `this.xs`. */
  readonly text: string;
  readonly kind: string;
  readonly isAssignable: boolean;
}

export interface OuterVariable extends Variable {
  readonly name: string;
  readonly home: Home;
  readonly initializer: string;
}

export interface Scope {
  /** Those declared by statements. Outer variables are in every scope. */
  readonly variables: Variable[];
  readonly jumps: readonly string[];
  /** The statement that lets other code run. */
  readonly pause: string;
  readonly hasThis: boolean;
  /** Used wherever it fits. */
  readonly favourite?: Variable;
  /** How many more statements may be nested. */
  readonly room: number;
}

export const EXITS = ["return;", 'throw new Error("stop");'];
const SCALARS = ["number", "string", "boolean"];
const CLIPPED = ["string", "bytes", "words"];

export class Writer {
  /** Made up as the statements come to need them. */
  readonly outerVariables: OuterVariable[] = [];
  private readonly usedNames = new Set<string>();
  /** A program keeps to a few kinds, or its writes would seldom meet its reads. */
  private readonly theme: string[];
  private readonly homes: Home[];
  /** Each fix costs a type check of the whole program, and most faults need only a read and a write, so most are small. */
  readonly isLarge: boolean;

  constructor(
    private readonly random: Random,
    hasFields: boolean,
  ) {
    this.theme = [this.pick(KINDS), this.pick([this.pick(KINDS), "numbers", "numbers", "string"])];
    this.isLarge = this.chance(8);
    this.homes = ["parameter", "parameter", "local", hasFields ? "field" : this.pick(["local", "module"])];
  }

  chance(percent: number): boolean {
    return this.random.nextInt(0, 99) < percent;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.random.nextInt(0, choices.length - 1)];
  }

  statement(scope: Scope, section = this.pickSection(scope)): string {
    const { templates } = sectionOf(section);
    const usable = scope.pause.startsWith("await") ? templates : templates.filter(({ text }) => !/await/.test(text));
    // Only a declaration adds to the scope around it.
    const around = section === "declare" ? scope : inner(scope);
    const depth = this.isLarge || (section === "use" && this.chance(50)) ? 2 : 1;
    return this.fill(this.pickTemplate(usable), around, this.pickKind(), depth, section === "use");
  }

  /** An expression that needs no variable. */
  constant(kind: string): string {
    return this.pick(sectionOf(kind).templates.filter(({ mentions }) => mentions.length === 0)).text;
  }

  private pickSection({ room }: Scope): string {
    if (room > 0 && this.chance(this.isLarge ? 30 : 12)) return this.pick(["loop", "branch"]);
    return this.pick(["use", "use", "change", "change", "declare"]);
  }

  private pickKind(): string {
    return this.pick(this.chance(90) ? this.theme : KINDS);
  }

  private pickTemplate(templates: readonly Template[]): Template {
    const kinds = this.outerVariables.length > 1 ? this.outerVariables.map(({ kind }) => kind) : this.theme;
    const isThemed = (name: string) => name === "T" || (kinds.includes(name) && name !== "number");
    const themed = this.chance(65) ? templates.filter(({ mentions }) => mentions.some(isThemed)) : [];
    return this.pick(themed.length > 0 ? themed : templates);
  }

  private fill(template: Template, scope: Scope, anyKind: string, depth: number, mustCompute = false): string {
    const filled: string[] = [];
    const pending: Variable[] = [];
    let text = "";
    template.parts.forEach((part, i) => {
      if (typeof part === "string") {
        // A name cannot be used until its declaration is complete.
        if (/=>|;|\n/.test(part)) scope.variables.push(...pending.splice(0));
        text += part.includes("TYPE") ? part.replace("TYPE", sectionOf(anyKind).type) : part;
        return;
      }
      const kind = part.name === "T" ? anyKind : part.name;
      let piece;
      if (part.sign === "#") {
        piece = filled[Number(part.name) - 1];
      } else if (part.sign === "@" || part.sign === "^") {
        piece = this.newName(kind, [...scope.variables, ...pending]);
        pending.push({ text: piece, kind, isAssignable: part.sign === "^" });
      } else if (part.sign !== "$" && part.sign !== "+") {
        piece = this.variable(kind, scope, part);
      } else if (kind === "label") {
        piece = `scan${scope.room}`;
        scope = { ...scope, jumps: [...scope.jumps, `break ${piece};`, `continue ${piece};`] };
      } else if (!KINDS.includes(kind)) {
        scope.variables.push(...pending.splice(0));
        piece = this.partOfStatement(kind, scope);
      } else if (part.sign === "+" && CLIPPED.includes(kind)) {
        piece = `${this.expression(kind, scope, depth, "", ".")}.slice(0, 6)`;
      } else {
        const isVariable = !mustCompute && this.prefersVariable(kind, depth);
        piece = isVariable
          ? this.variable(kind, scope)
          : this.computation(kind, scope, depth, text, template.parts[i + 1] as string);
      }
      filled.push(piece);
      text += piece;
    });
    return text;
  }

  private expression(kind: string, scope: Scope, depth: number, before: string, after: string): string {
    return this.prefersVariable(kind, depth)
      ? this.variable(kind, scope)
      : this.computation(kind, scope, depth, before, after);
  }

  private prefersVariable(kind: string, depth: number): boolean {
    return depth <= 0 || this.chance(depth > 1 ? 8 : SCALARS.includes(kind) ? 65 : 55);
  }

  private computation(kind: string, scope: Scope, depth: number, before: string, after: string): string {
    const template = this.chance(8)
      ? this.pick(sectionOf("T").templates)
      : this.pickTemplate(sectionOf(kind).templates);
    const anyKind = sectionOf("T").templates.includes(template) ? kind : this.pickKind();
    const text = this.fill(template, inner(scope), anyKind, this.chance(this.isLarge ? 15 : 5) ? depth : depth - 1);
    const standsAlone = /([([]|[,=] |\$\{)$/.test(before) && /^[),;\]}]/.test(after);
    return standsAlone || (template.isTight && !/^\d/.test(text)) ? text : `(${text})`;
  }

  private variable(kind: string, scope: Scope, { sign, narrowedTo }: Partial<Sign> = {}): string {
    const fits = (variable: Variable) => variable.kind === kind && (sign !== "&" || variable.isAssignable);
    const near = sign === "~" ? [] : scope.variables.filter(fits);
    const far = this.outerVariables.filter((outer) => fits(outer) && (scope.hasThis || outer.home !== "field"));
    let variable;
    if (scope.favourite && near.includes(scope.favourite)) variable = scope.favourite;
    else if (near.length > 0 && this.chance(SCALARS.includes(kind) ? 45 : 70)) variable = this.pick(near);
    else if (far.length > 0 && this.chance(far.length > 1 ? 95 : 80)) variable = this.pick(far);
    else variable = this.newOuterVariable(kind, scope, sign === "&");
    if (narrowedTo) scope.variables.push({ text: variable.text, kind: narrowedTo, isAssignable: false });
    return variable.text;
  }

  private newOuterVariable(kind: string, scope: Scope, mustBeAssignable: boolean): Variable {
    const home = scope.hasThis ? this.pick(this.homes) : "parameter";
    const name = this.newName(kind);
    const isDerived = home === "local" && this.chance(50);
    const initializer = isDerived
      ? this.expression(kind, { ...scope, variables: [] }, 1, "= ", ";")
      : this.constant(kind);
    const isAssignable = mustBeAssignable || home === "parameter" || this.chance(40);
    const variable = { name, text: home === "field" ? `this.${name}` : name, kind, isAssignable, home, initializer };
    this.outerVariables.push(variable);
    return variable;
  }

  /** Given what is `visible`, now and then one that another block has too, for a moved declaration to clash with. */
  private newName(kind: string, visible?: Variable[]): string {
    const stem = this.pick(sectionOf(kind).names);
    const isVisible = !visible || [...visible, ...this.outerVariables].some(({ text }) => text.endsWith(stem));
    let name = stem;
    if (isVisible || this.chance(80)) for (let i = 2; this.usedNames.has(name); i++) name = stem + i;
    this.usedNames.add(name);
    return name;
  }

  private partOfStatement(name: string, scope: Scope): string {
    const inLoop = { ...scope, jumps: [...scope.jumps, "break;", "continue;", "continue;"] };
    const inCallback = { ...scope, jumps: EXITS, pause: "emit(0);" };
    const writers: Record<string, () => string> = {
      jump: () => this.pick(scope.jumps),
      pause: () => scope.pause,
      statements: () => this.statements(scope),
      block: () => this.block(scope),
      loop: () => this.block(inLoop),
      repeated: () => this.statements(inLoop),
      callback: () => this.statements(inCallback),
      function: () => this.statements({ ...inCallback, hasThis: false, variables: scope.variables.filter(lacksThis) }),
      async: () => this.statements({ ...inCallback, pause: "await 0;" }),
    };
    return writers[name]();
  }

  private block(scope: Scope): string {
    return this.chance(12) ? this.statement(scope, "use") : `{\n${this.statements(scope)}\n}`;
  }

  /** A declaration, a computation from what it declares, and a change to what it may have come from. */
  private trap(scope: Scope): string {
    const known = scope.variables.length;
    const declaration = this.statement(scope, "declare");
    const declared = this.pick(scope.variables.slice(known));
    const uses = SCALARS.flatMap((kind) => sectionOf(kind).templates).filter(
      ({ mentions }) => mentions[0] === declared.kind,
    );
    const use = this.fill(this.pick(uses), { ...scope, variables: [declared], favourite: declared }, declared.kind, 0);
    const rest = [`out.push(${use});`, this.statement(scope, "change")];
    return [declaration, ...(this.chance(70) ? rest : rest.reverse())].join("\n");
  }

  private statements(outer: Scope): string {
    const scope = { ...inner(outer), room: outer.room - 1 };
    if (this.chance(25)) return this.trap(scope);
    const count = this.pick(scope.room === 0 ? [1, 1, 2] : this.isLarge ? [2, 2, 3, 3] : [1, 2, 2, 2]);
    const use = this.random.nextInt(0, count - 1);
    const lines = Array.from({ length: count }, (_, i) => this.statement(scope, i === use ? "use" : undefined));
    return lines.map((line) => (this.chance(3) ? `// before\n${line} /* after */` : line)).join("\n");
  }
}

function inner(scope: Scope): Scope {
  return { ...scope, variables: [...scope.variables] };
}

function lacksThis({ text }: Variable): boolean {
  return !text.startsWith("this.");
}
