// The inspector cannot see an arrow function's `this`, so it could not be shipped. Arrows get it as a variable.
import type { BlockStatement, Node } from "@babel/types";
import { childrenOf, inserting, outerReceivers, replacing, type Edit } from "../../../engine/index.js";

function receiversInArrows(node: Node): Node[] {
  if (node.type === "ArrowFunctionExpression")
    return outerReceivers(node).filter(({ type }) => type === "ThisExpression");
  return "params" in node || node.type === "ClassBody" ? [] : childrenOf(node).flatMap(receiversInArrows);
}

const renamed = (receivers: Node[]): Edit[] => receivers.map((receiver) => replacing(receiver, "$this"));

function exposeInMethod(body: BlockStatement): Edit[] {
  const receivers = receiversInArrows(body);
  const superCall = body.body.find(
    (statement) =>
      statement.type === "ExpressionStatement" &&
      statement.expression.type === "CallExpression" &&
      statement.expression.callee.type === "Super",
  );
  if (receivers.length === 0 || receivers[0].start! < (superCall?.end ?? 0)) return [];
  return [inserting(superCall?.end ?? body.start! + 1, "; const $this = this;"), ...renamed(receivers)];
}

function exposeInField(value: Node): Edit[] {
  const receivers = receiversInArrows(value);
  if (receivers.length === 0) return [];
  return [inserting(value.start!, "(($this) => ("), ...renamed(receivers), inserting(value.end!, "))(this)")];
}

/** The edits for a function, a method or a class's field. Any other node needs none. */
export function exposeReceiver(node: Node): Edit[] {
  if (node.type === "ClassProperty") return node.value ? exposeInField(node.value) : [];
  const hasOwnReceiver = "params" in node && "body" in node && node.type !== "ArrowFunctionExpression";
  return hasOwnReceiver && node.body.type === "BlockStatement" ? exposeInMethod(node.body) : [];
}
