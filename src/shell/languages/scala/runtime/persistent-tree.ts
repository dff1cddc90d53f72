// The store of a large immutable map: a treap that an update copies only one path of. It is sorted by where a key's
// hash lies in Scala's trie, so reading it from left to right gives Scala's order.
import { equal, murmur, scalaHash, triePath } from "../../../../engine/index.js";

export type Entry<K = unknown, V = unknown> = [K, V];

/** Keys with one hash share a node. */
export type Tree = readonly [path: number, entries: readonly Entry[], left: Tree, right: Tree] | null;

const pathOf = (key: unknown): number => triePath(scalaHash(key));
const priorityOf = (tree: NonNullable<Tree>): number => murmur.finalize(tree[0] | 0, tree[0] / 2 ** 32);

export function lookUp(root: Tree, key: unknown): Entry | undefined {
  const path = pathOf(key);
  let tree = root;
  while (tree && tree[0] !== path) tree = path < tree[0] ? tree[2] : tree[3];
  return tree?.[1].find((entry) => equal(entry[0], key));
}

function change(tree: Tree, path: number, edit: (entries: readonly Entry[]) => readonly Entry[]): NonNullable<Tree> {
  if (!tree) return [path, edit([]), null, null];
  const [own, entries, left, right] = tree;
  if (path === own) return [own, edit(entries), left, right];
  const child = change(path < own ? left : right, path, edit);
  const rises = priorityOf(child) > priorityOf(tree);
  if (path < own)
    return rises ? [child[0], child[1], child[2], [own, entries, child[3], right]] : [own, entries, child, right];
  return rises ? [child[0], child[1], [own, entries, left, child[2]], child[3]] : [own, entries, left, child];
}

/** The tree with the entries of one key's hash edited. A node that is emptied stays, which does no harm. */
export const withEntries = (tree: Tree, key: unknown, edit: (entries: readonly Entry[]) => readonly Entry[]): Tree =>
  change(tree, pathOf(key), edit);

export function entriesIn(tree: Tree, into: Entry[] = []): Entry[] {
  if (!tree) return into;
  entriesIn(tree[2], into).push(...tree[1]);
  return entriesIn(tree[3], into);
}
