/**
 * Finds the packed nodes that each task needs a copy of: what a task could change, and whatever leads to that. The rest
 * is revived once, which matters when a stage has 10,000 RDDs and as many tasks.
 */
export class Mutability {
  private readonly contents: number[][] = [];
  private readonly holders: number[][] = [];
  private readonly marked = new Set<number>();
  private readonly constants = new Set<number>();

  link(holder: number, content: number): void {
    (this.contents[holder] ??= []).push(content);
    (this.holders[content] ??= []).push(holder);
  }

  /** A task could change this node, and so anything that it holds. */
  mark(node: number): void {
    this.marked.add(node);
  }

  /** This node is the same value in every copy. */
  markConstant(node: number): void {
    this.constants.add(node);
  }

  nodesToRenew(): number[] {
    const nodes = new Set(this.marked);
    for (const links of [this.contents, this.holders]) {
      for (const node of nodes) for (const next of links[node] ?? []) if (!this.constants.has(next)) nodes.add(next);
    }
    return [...nodes];
  }
}
