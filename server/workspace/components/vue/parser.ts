export { parse, NodeTypes, ElementTypes } from "@vue/compiler-dom";
export { isGloballyAllowed } from "@vue/shared";
