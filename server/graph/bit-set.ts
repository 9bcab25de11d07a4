/** The integers from `first` up to, but not including, `end`. */
export type Run = readonly [first: number, end: number];

/** An immutable set of small integers. An operation that changes nothing returns the same set, so equal ones share. */
export class BitSet {
  static readonly EMPTY = new BitSet(new Uint32Array(0));

  private constructor(private readonly words: Uint32Array) {}

  has(member: number): boolean {
    return member >>> 5 < this.words.length && (this.words[member >>> 5] & (1 << member)) !== 0;
  }

  union(other: BitSet): BitSet {
    if (this.includes(other)) return this;
    if (other.includes(this)) return other;
    const [shorter, longer] = this.words.length < other.words.length ? [this, other] : [other, this];
    const words = longer.words.slice();
    for (let index = 0; index < shorter.words.length; index++) words[index] |= shorter.words[index];
    return new BitSet(words);
  }

  /** This set without `removed`, and then with `added`. */
  changed(removed: readonly Run[], added: readonly number[]): BitSet {
    if (removed.length + added.length === 0) return this;
    const words = new Uint32Array(
      added.reduce((most, member) => Math.max(most, (member >>> 5) + 1), this.words.length),
    );
    words.set(this.words);
    for (const [first, end] of removed) {
      for (let index = first >>> 5; index << 5 < end && index < words.length; index++) {
        words[index] &= bitsBelow(first - (index << 5)) | ~bitsBelow(end - (index << 5));
      }
    }
    for (const member of added) words[member >>> 5] |= 1 << member;
    const changed = new BitSet(words);
    return changed.includes(this) && this.includes(changed) ? this : changed;
  }

  /** Whether every member of `other` is in this set. */
  includes(other: BitSet): boolean {
    if (other === this) return true;
    for (let index = 0; index < other.words.length; index++) {
      const mine = index < this.words.length ? this.words[index] : 0;
      if ((other.words[index] & ~mine) !== 0) return false;
    }
    return true;
  }
}

function bitsBelow(position: number): number {
  return position <= 0 ? 0 : position >= 32 ? ~0 : ~(~0 << position);
}
