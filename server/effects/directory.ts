import type ts from "typescript";
import { remember } from "../graph/collections";
import type { Heritage } from "./heritage";
import { type FileIndex, indexOf } from "./project-index";

/** Looks a name up in the indexes of all the project's files. */
export class Directory {
  private readonly found = new Map<string, readonly ts.Node[]>();
  private readonly files: readonly ts.SourceFile[];

  constructor(
    program: ts.Program,
    private readonly heritage: Heritage,
  ) {
    this.files = program.getSourceFiles().filter((file) => !file.isDeclarationFile);
  }

  find(name: string, list: Exclude<keyof FileIndex, "dynamicScopes">): readonly ts.Node[] {
    const key = `${list} ${name}`;
    const namedIn = (position: number): readonly ts.Node[] => indexOf(this.files[position])[list].get(name) ?? [];
    const findHolders = (): number[] => [...this.files.keys()].filter((position) => namedIn(position).length > 0);
    return remember(this.found, key, () => remember(this.heritage.holders, key, findHolders).flatMap(namedIn));
  }
}
