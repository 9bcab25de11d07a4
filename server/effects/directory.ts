import type ts from "typescript";
import { append, remember } from "../graph/collections";
import type { Heritage } from "./heritage";
import { type FileIndex, indexOf } from "./project-index";

type List = Exclude<keyof FileIndex, "dynamicScopes">;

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

  find(name: string, list: List): readonly ts.Node[] {
    const namedIn = (position: number): readonly ts.Node[] => indexOf(this.files[position])[list].get(name) ?? [];
    return remember(this.found, `${list} ${name}`, () => this.holdersIn(list).get(name)?.flatMap(namedIn) ?? []);
  }

  private holdersIn(list: List): ReadonlyMap<string, readonly number[]> {
    return remember(this.heritage.holders, list, () => {
      const holders = new Map<string, number[]>();
      this.files.forEach((file, position) => {
        for (const name of indexOf(file)[list].keys()) append(holders, name, position);
      });
      return holders;
    });
  }
}
