/** Disjoint sets of the integers below a size, each named by one of its members. */
export class Partition {
  private readonly parents: Int32Array;

  constructor(size: number) {
    this.parents = new Int32Array(size).map((_, member) => member);
  }

  find(member: number): number {
    const { parents } = this;
    while (parents[member] !== member) member = parents[member] = parents[parents[member]];
    return member;
  }

  /** The joined set keeps the name of the one that holds `into`. */
  merge(member: number, into: number): void {
    this.parents[this.find(member)] = this.find(into);
  }
}
