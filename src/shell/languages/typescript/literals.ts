import type { ArrayExpression, ObjectExpression } from "@babel/types";
import { tags } from "../../../engine/index.js";
import { keyName } from "./annotations.js";
import { infer } from "./expressions.js";
import { functionType } from "./functions.js";
import type { Scope } from "./scope.js";
import * as types from "./types.js";
import { ANY, type Type } from "./types.js";

/** A longer literal is data: only the type that its elements share is kept. */
const MAX_LITERAL_LENGTH = 100;

export function arrayType({ elements }: ArrayExpression, scope: Scope): Type {
  let hasKnownLength = true;
  const parts = elements.flatMap((element) => {
    if (element?.type !== "SpreadElement") return [element ? infer(element, scope) : types.NULL];
    const spread = infer(element.argument, scope);
    if (spread.name === "Tuple") return spread.args;
    hasKnownLength = false;
    return [types.elementOf(spread)];
  });
  const isShort = hasKnownLength && parts.length <= MAX_LITERAL_LENGTH;
  return types.bounded(isShort ? types.literalOf(parts) : types.arrayOf(types.joinAll(parts.map(types.asRecord))));
}

/** An object with computed keys is a `Record`. */
export function objectType({ properties }: ObjectExpression, scope: Scope): Type {
  const fields = new Map<string, Type>();
  const unnamed: Type[] = [];
  for (const property of properties) {
    if (property.type === "SpreadElement") {
      const spread = infer(property.argument, scope);
      spread.fields?.forEach((field, i) => fields.set(field, spread.args[i]));
      if (!spread.fields) unnamed.push(spread.name === "Record" ? (spread.args[1] ?? ANY) : ANY);
      continue;
    }
    const given = property.type === "ObjectMethod" ? functionType(property, scope) : infer(property.value, scope);
    const type = property.type === "ObjectMethod" && property.kind === "get" ? ANY : types.settled(given);
    const name = keyName(property);
    if (name === undefined) unnamed.push(type);
    else fields.set(name, type);
  }
  if (unnamed.length === 0) return types.bounded(tags.objectOf([...fields.keys()], [...fields.values()]));
  const values = types.joinAll([...unnamed, ...fields.values()]);
  return types.isUnknown(values) ? ANY : types.tagNamed("Record", types.STRING, values);
}
