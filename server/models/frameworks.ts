// Libraries whose objects are exotic: their types show plain data, but a read may be computed and a store may run code.
// The rows go by the imported module, so they hold whether or not the package is installed.
import ts from "typescript";
import { unwrap } from "../syntax/nodes";

export interface Framework {
  readonly name: string;
  /** All that comes from these modules, or from calling it, is taken to be exotic at any depth. */
  readonly modules?: RegExp;
  /** The same for names that the project uses without declaring them. */
  readonly globals?: RegExp;
  /** In these files `this` is exotic. */
  readonly files?: RegExp;
  /** The names of the modules' types that stand for exotic objects. */
  readonly types?: RegExp;
  /** The functions and methods whose results are plain data. */
  readonly plain?: RegExp;
  /** The functions that make their first argument itself exotic. */
  readonly converts?: RegExp;
  /** The keys of an options object whose functions get an exotic `this`, or exotic arguments. */
  readonly options?: RegExp;
  /** A `computed` property is a function of other state, without effects. A `trapped` one may do anything. */
  readonly reads: "computed" | "trapped";
  /** What `includes` and `indexOf` of its arrays do not compare by identity. */
  readonly searches?: "objects" | "all";
}

const RUNES = /^\$(state|derived|effect|props|bindable|inspect|host)$/;
/** The variables that are destructured from these stay tied to their source. */
const PROPS = /^(\$props|defineProps)$/;

export const SOLID: Framework = {
  name: "Solid",
  modules: /^(solid-js|@solidjs\/[^/]+|@solid-primitives\/[^/]+)(\/|$)/,
  types: /Store|Props|Component/,
  plain: /^unwrap$/,
  reads: "computed",
  searches: "objects",
};

export const SVELTE: Framework = {
  name: "Svelte",
  modules: /^(svelte\/(reactivity|store|motion)|\$app\/state)(\/|$)/,
  globals: /^\$(state|derived|props|bindable)$/,
  files: /\.svelte(\.[cm]?[jt]sx?)?$/,
  types: /^Svelte/,
  plain: /^snapshot$/,
  reads: "computed",
  searches: "objects",
};

export const FRAMEWORKS: readonly Framework[] = [
  {
    name: "Vue",
    modules: /^(vue|vue-demi|vue-router|vuex|pinia|nuxt|#app|#imports|@vue\/[^/]+|@vueuse\/[^/]+)(\/|$)/,
    globals: /^(ref|computed|(shallowR|r)eactive|toRefs?|define(Props|Model|Store)|withDefaults|storeToRefs|useState)$/,
    files: /\.vue(\.[jt]sx?)?$/,
    types: /Ref|Reactive|Store|Instance/,
    plain: /^(h|nextTick)$/,
    converts: /^observable$/,
    options: /^(data|methods|computed|watch|setup|getters|mutations|actions|created|mounted)$/,
    reads: "computed",
    searches: "objects",
  },
  {
    name: "MobX",
    modules: /^mobx(-state-tree|-keystone|-utils|-react|-react-lite)?(\/|$)/,
    types: /Observable|Instance/,
    plain: /^(toJS|getSnapshot|observer)$/,
    converts: /^(make(Auto)?Observable|extendObservable|decorate)$/,
    reads: "computed",
  },
  SOLID,
  SVELTE,
  { name: "Valtio", modules: /^valtio(\/|$)/, reads: "computed", searches: "objects" },
  {
    name: "Mongoose",
    modules: /^(mongoose|@nestjs\/mongoose|@typegoose\/typegoose)(\/|$)/,
    types: /Document|Subdocument|Model|Array|^Query$|^Connection$/,
    plain: /^(lean|toObject|toJSON|aggregate|distinct|ObjectId)$/,
    reads: "computed",
    searches: "all",
  },
  {
    name: "Sequelize",
    modules: /^(sequelize|sequelize-typescript|@sequelize\/core|@nestjs\/sequelize)(\/|$)/,
    types: /^(Model|ModelStatic|ModelCtor|ModelDefined|Sequelize)$/,
    plain: /^(toJSON|Op|DataTypes?|QueryTypes|literal|fn|col)$/,
    reads: "computed",
  },
  { name: "Proxy", globals: /^Proxy$/, reads: "trapped", searches: "all" },
];

export function frameworkOfModule(specifier: string): Framework | undefined {
  return FRAMEWORKS.find(({ modules }) => modules?.test(specifier));
}

export function frameworkOfGlobal(name: string): Framework | undefined {
  return FRAMEWORKS.find(({ globals }) => globals?.test(name));
}

export function frameworkOfFile(fileName: string): Framework | undefined {
  return FRAMEWORKS.find(({ files }) => files?.test(fileName));
}

/** In a Svelte component, `$count` is the present value of the store `count`. */
export function isStoreValue(name: string, place: ts.Node): boolean {
  return /^\$[^$]/.test(name) && !RUNES.test(name) && frameworkOfFile(place.getSourceFile().fileName) === SVELTE;
}

/** Whether a framework's compiler turns each read of the variable into a computation. */
export function isDerivedBinding(declaration: ts.Node): boolean {
  const maker = makerOf(declaration);
  return maker === "$derived" || (ts.isBindingElement(declaration) && PROPS.test(maker));
}

/** Whether a derived variable may depend on it. */
export function isReactiveState(declaration: ts.Node | undefined): boolean {
  return !!declaration && RUNES.test(makerOf(declaration));
}

/** The global whose call, or whose method's call, gives a variable its value. */
function makerOf(declaration: ts.Node): string {
  const root = ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
  const value = ts.isVariableDeclaration(root) && root.initializer && unwrap(root.initializer);
  return value && ts.isCallExpression(value) ? globalCalledBy(value.expression) : "";
}

export function isRune(callee: ts.Expression): boolean {
  return RUNES.test(globalCalledBy(callee));
}

/** `$derived` for `$derived` and for `$derived.by`. */
export function globalCalledBy(callee: ts.Expression): string {
  const root = ts.isPropertyAccessExpression(callee) ? callee.expression : callee;
  return ts.isIdentifier(root) ? root.text : "";
}
