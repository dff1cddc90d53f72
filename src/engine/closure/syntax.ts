import type { ParserOptions } from "@babel/parser";
import type { Node, Program } from "@babel/types";
import { loadDependency } from "../installation.js";

export function parseProgram(source: string, options: ParserOptions): Program {
  return loadDependency<typeof import("@babel/parser")>("@babel/parser").parse(source, {
    attachComment: false,
    ...options,
  }).program;
}

const isNode = (value: unknown): value is Node => typeof (value as Node | null)?.type === "string";

const TYPE_PARTS = new Set([
  ...["typeAnnotation", "returnType", "typeParameters", "typeArguments", "superTypeParameters", "implements"],
]);

/** A node's children, less those that are only types. */
export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (const [key, value] of Object.entries(node)) {
    if (TYPE_PARTS.has(key)) continue;
    if (isNode(value)) children.push(value);
    else if (Array.isArray(value)) for (const element of value) if (isNode(element)) children.push(element);
  }
  return children;
}

/** Replaces the source from `start` to `end`; where they are equal, it inserts. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export const replacing = (node: Node, text: string): Edit => ({ start: node.start!, end: node.end!, text });
export const inserting = (position: number, text: string): Edit => ({ start: position, end: position, text });

/** Applies edits, keeping every line's number. An edit inside an earlier one's range is dropped. */
export function applyEdits(source: string, edits: readonly Edit[]): string {
  let result = "";
  let position = 0;
  const isInsertion = (edit: Edit): number => Number(edit.start === edit.end);
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start || isInsertion(b) - isInsertion(a))) {
    if (start < position) continue;
    result += source.slice(position, start) + text + source.slice(start, end).replace(/[^\n]/g, "");
    position = end;
  }
  return result + source.slice(position);
}
