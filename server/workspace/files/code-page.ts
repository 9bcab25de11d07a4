const BEYOND_ASCII = /[^\0-\x7f]/g;

/**
 * How an editor reads a legacy code page, learnt from the files that it opens. The files on the disk are then read
 * likewise, so that a property's name is the same in an open file and in one that it imports.
 */
export class EditorCodePage {
  /** From our character for a byte to the editor's. */
  private readonly characters = new Map<string, string>();

  /** Takes two readings of one file, and tells whether they have taught anything. Unsaved edits teach nothing. */
  learn(ours: string, editors: string): boolean {
    const skeletonOf = (text: string): string => text.replace(BEYOND_ASCII, "?").replace(/\r\n?/g, "\n");
    if (skeletonOf(ours) !== skeletonOf(editors)) return false;
    const [from, to] = [ours, editors].map((text) => text.match(BEYOND_ASCII) ?? []);
    const before = this.read(ours);
    from.forEach((character, index) => this.characters.set(character, to[index]));
    return this.read(ours) !== before;
  }

  read(ours: string): string {
    return ours.replace(BEYOND_ASCII, (character) => this.characters.get(character) ?? character);
  }
}
