// Between the extension and the page of the flow view.
import type { NoAnswer, Picture, View } from "../../shared/flow-view";

export interface ToPage {
  readonly view: View;
  /** Pictures of the same view, file and title keep one zoom. */
  readonly file: string;
  readonly content: Picture | NoAnswer;
}

export type FromPage =
  | { readonly kind: "ready" }
  | { readonly kind: "view"; readonly view: View }
  | { readonly kind: "select"; readonly id: string };
