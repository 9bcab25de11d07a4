// The safety rules of the analysis, and how to switch each off.

export interface Rule {
  readonly name: string;
  /** Under server/, without its extension. */
  readonly file: string;
  /** An expression, wherever the file has it, or `function NAME` for what a function or a method returns. */
  readonly target: string;
  readonly becomes: string;
  /** The file of cases that should notice. */
  readonly cases: string;
}

type Row = readonly [name: string, file: string, target: string, becomes: string];

// prettier-ignore
const ROWS: Record<string, readonly Row[]> = {
  variables: [
    ["an operand is assigned in the loop", "invariants/operands", "function definitionFor", "undefined"],
    ["a pattern reads what it takes", "invariants/operands", "index + 1", "index"],
    ["a callee assigns an operand", "invariants/operands", "modSet.assignments.get(variable)", "undefined"],
    ["a closure that was handed away assigns it", "invariants/operands", "function unleashedWriter", "undefined"],
    ["unknown code assigns an outer variable", "invariants/operands", "function firstOpaque", "undefined"],
    ["a variable is also a property", "invariants/operands", `property(variable.name)`, `".none"`],
    ["the loop's head runs before its first pass", "invariants/speculation", "function survivesPrefix", "true"],
    ["eval can do anything", "index/code-index", `callee.text === "eval"`, "false"],
    ["await and yield let other code run", "effects/interpret/expressions", "ts.isYieldExpression(node)", "false"],
    ["a variable may not be initialised yet", "effects/initialisation", "function mayBeUninitialised", "false"],
    ["this throws before super", "effects/trust", "function mayPrecedeSuper", "false"],
    ["an assignment may be seen early", "rules/invariant/moves", "function mayAssignEarly", "true"],
    ["a moved variable is not assigned again", "rules/invariant/moves", "variables.isConstant(variable)", "true"],
  ],
  scalars: [
    ["arithmetic on objects runs their code", "effects/inert", "function isPlainOperation", "true"],
    ["other code may assign an operand of plain arithmetic", "invariants/interference", "variablesReadAt(fn, step).every(isInSight)", "true"],
    ["only one definition reaches an operand", "invariants/operands", "reaching.length === 1", "true"],
    ["a moved assignment is not live into the loop", "rules/invariant/moves", "fn.definitions.isLiveAt(variable, target.loop.header)", "false"],
  ],
  memory: [
    ["the loop writes what is read", "invariants/interference", `modSet.writeTo(obj, effect.field, "evident", counts)`, "undefined"],
    ["two objects may be one", "invariants/interference", `modSet.writeTo(obj, effect.field, "possible", counts)`, "undefined"],
    ["unknown code writes what has escaped", "invariants/interference", "isExposed(obj, modSet.horizon)", "false"],
    ["a fresh object escapes", "effects/heap", "function escape", "undefined"],
    ["what is stored can be loaded", "effects/heap", "function store", "undefined"],
    ["a computed key may be any field", "models/fields", "function covers", "false"],
    ["some built-ins read deeply", "effects/interpret/protocols", "function serialise", "undefined"],
    ["a store may add a key", "effects/interpret/properties", "function isAlwaysPresent", "true"],
    ["delete is a write", "effects/interpret/properties", "function deleteProperty", "undefined"],
    ["some built-ins write their receiver", "effects/interpret/builtin-calls", "function writeReceiver", "undefined"],
    ["a view shares its buffer", "effects/interpret/builtin-calls", "gathered.shared", "PRIMITIVE"],
  ],
  identity: [
    ["a shared value is not changed", "invariants/identity", `effect.kind !== "write"`, "true"],
    ["a shared value is not stored or compared", "effects/interpret/machine", "function identify", "undefined"],
    ["the same goes for its parts", "invariants/identity", "withContents(this.fn.facts.valueOf(node))", "this.fn.facts.valueOf(node)"],
    ["the same goes for what holds it", "invariants/identity", "usesOf(containers)", "[]"],
    ["an iterator is used up", "effects/interpret/protocols", "function useUp", "undefined"],
    ["a g or y regex has state", "effects/regexes", "function natureOfRegex", `"stateless regex"`],
    ["a closure may have state", "effects/summary", "function hasStateOfItsOwn", "false"],
    ["some results vary", "invariants/own-effects", `effect.kind`, `(effect.kind === "varies" ? "work" : effect.kind)`],
  ],
  functions: [
    ["the expression has no effect", "invariants/own-effects", "function objectionTo", "undefined"],
    ["output is an effect", "effects/interpret/builtin-calls", "row.output", "false"],
    ["a callee does what its summary says", "effects/interpret/replay", "summary.effects", "[]"],
    ["a callee links objects", "effects/interpret/replay", "summary.links", "[]"],
    ["a callee returns its arguments", "effects/interpret/replay", "summary.result", "[]"],
    ["a recursion is solved to its end", "effects/summaries", "growth === this.growth", "true"],
    ["a recursion is solved with the one around it", "effects/summaries", "draft.dependsOn = frame.dependsOn", "0"],
    ["an accessor is code", "calls/members", "function accessorsOf", "NO_TARGETS"],
    ["a spread runs accessors", "calls/members", "function anyAccessorOf", "NO_TARGETS"],
    ["an override may run instead", "calls/receiver-filter", "function fits", "false"],
    ["a method may be replaced", "calls/receiver-filter", "function mayBe", "false"],
    ["a mixin lends its members", "calls/receiver-filter", "function isPartOfOthers", "false"],
    ["a decorator may replace a member", "calls/members", "function isDecorated", "false"],
    ["coercion runs code", "effects/interpret/protocols", "function coerce", "undefined"],
    ["a constructor runs field initializers", "effects/interpret/calls", "function initialiseFields", "undefined"],
  ],
  overrides: [
    ["a computed key or reflection gives a member", "types/patch-types", "function namesGivenBy", "[]"],
    ["an object may gain members", "calls/receiver-filter", "function mayGain", "false"],
    ["a subclass has more members", "calls/class-hierarchy", "function childrenOf", "[]"],
    ["a module may stand in for an object", "calls/receiver-filter", "function isExporterOf", "false"],
    ["a literal may stand in for a library type", "calls/receiver-filter", "function standsInFor", "false"],
    ["a subclass of a built-in may store a method", "calls/implementations", "function ofBuiltIn", "this.membersOf(type, name)"],
    ["a namespace's function may be replaced", "calls/implementations", "function isReplacedInNamespace", "false"],
    ["a brand hides no override", "calls/implementations", "function viewsOf", "[type]"],
    ["a mapped type may change a method", "types/types", "function isRetyped", "false"],
  ],
  blends: [
    ["a blend takes a method to another shape", "calls/mixins", "function sourcesOf", "new Set()"],
    ["a blend of unknown objects takes any method", "calls/mixins", "function isOpen", "false"],
  ],
  keys: [
    ["a variable holds a well-known symbol", "types/keys", "function initialNamesOf", "[]"],
    ["the type of a key names a member", "types/keys", "function nameOfKeyType", "[]"],
    ["a computed key runs a subclass's setter", "calls/implementations", "function settersOfSubclasses", "[]"],
  ],
  protocols: [
    ["a built-in calls a method that is overridden", "effects/interpret/builtin-inputs", "function runOverrides", "undefined"],
  ],
  disguises: [
    ["a built-in stands behind a plain type", "types/structural-builtins", "function of", "[]"],
    ["a built-in passes for a class, or for part of another", "types/structural-builtins", "function classesPassingFor", "[]"],
    ["a new object shares its class and prototype", "effects/interpret/properties", "function loadInherited", "PRIMITIVE"],
  ],
  "back-doors": [
    ["an export is a property of its module", "types/variables", "function exportNamesOf", "[]"],
    ["a namespace's constant is a property", "invariants/operands", "isNamespaceExport(variable)", "false"],
    ["a store into a prototype shows in its heirs", "effects/interpret/properties", "isPrototype(object.node)", "false"],
  ],
  throws: [
    ["a read of a missing object throws", "effects/throwing", "function mayFailToAccess", "false"],
    ["an operator may throw", "effects/throwing", "function mayFailToOperate", "false"],
    ["a built-in may throw", "effects/builtin-failure", "function mayBuiltinFail", "false"],
    ["a callee may throw", "effects/throwing", "function mayRoutineFail", "false"],
    ["a callee may hang", "effects/throwing", "function mayHang", "false"],
    ["a global may be missing", "effects/initialisation", "function mayBeMissing", "false"],
    ["an indexed read proves nothing", "effects/trust", "function isDeclaredProperty", "true"],
    ["a cast proves nothing", "effects/trust", "!claims", "true"],
    ["a variable passes on doubts", "effects/trust", "function judgeVariable", "true"],
    ["a call passes on doubts", "effects/trust", "function isTrustedResult", "true"],
    ["unchecked types prove nothing", "types/types", "function isChecked", "true"],
    ["narrowing does not hold before the loop", "invariants/narrowing", "function reliesOnNarrowing", "false"],
    ["a callee may read a later binding", "invariants/speculation", "function readsLaterBinding", "false"],
    ["what may throw moves only if it runs first", "invariants/speculation", "function runsFirst", "true"],
  ],
  "callback-loops": [
    ["a callback has its own this and arguments", "invariants/invariance", "function belongsToOnePass", "false"],
    ["an async callback runs later", "calls/callees", "function isDeferred", "false"],
    ["a named callback may run later", "calls/callees", "namesItself(body)", "false"],
    ["a guessed loop may run later", "invariants/invariance", "function doubtsAboutTiming", "[]"],
  ],
  edits: [
    ["what moves is in scope there", "invariants/speculation", "function isInScopeAt", "true"],
    ["a callback forgets narrowing", "invariants/narrowing", "function gainsNarrowing", "false"],
    ["a new name is free", "edits/names", "isTaken(name)", "false"],
    ["a moved name is free", "rules/invariant/moves", "function usesOfName", "[]"],
    ["a method keeps its receiver", "invariants/candidates", "function isReference", "false"],
    ["a test keeps narrowing what follows", "invariants/narrowing", "function narrowsLaterCode", "false"],
    ["a literal keeps its contextual type", "types/type-text", "function dependsOnContext", "false"],
    ["a written type means the same there", "types/type-text", "function isMeaningfulAt", "true"],
    ["a lone statement gets braces", "edits/preamble", "!siblingsOf(node)", "false"],
    ["lines without semicolons do not join", "edits/semicolons", "function hasOpenEnd", "false"],
    ["a line that a const assertion ended stays ended", "edits/semicolons", "function guardAfter", `""`],
    ["two fixes do not meet at a line break", "edits/semicolons", "function spanWithGuard", "spanOf(node)"],
    ["a template keeps its indentation", "edits/layout", "string.start < start", "false"],
  ],
  rewrites: [
    ["the array of a Set does not change", "rules/searches/lookup", `checkAgainst(fn, modSet, walk, ofList, "memory")`, "ofList"],
    ["a start index rules out a Set", "rules/searches/search", "node.arguments.length !== 1", "false"],
    ["a missing array still throws", "rules/searches/form", "isMadeAsArray(fn, list)", "true"],
    ["Set and Intl are the built-ins", "types/variables", "function isLibraryName", "true"],
    ["a collator's settings do not change", "rules/shared-collator", "verdicts.invarianceOf(node, loop, { first, end: step.index + 1 })", "fixed"],
    ["operands run before a locale is refused", "rules/shared-collator", "fn.stepsIn({ first: start, end: first }).every(isUnseen)", "true"],
  ],
};

export const RULES: readonly Rule[] = Object.entries(ROWS).flatMap(([cases, rows]) =>
  rows.map(([name, file, target, becomes]) => ({ name, file, target, becomes, cases })),
);
