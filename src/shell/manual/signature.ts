import { tags, type Tag } from "../../engine/index.js";
import type { Language } from "../languages/language.js";
import type { Parameter, Signature } from "../signatures/notation.js";

/** The tables' types that TypeScript has another form for. */
function inTypeScript(type: Tag): Tag {
  const args = type.args.map(inTypeScript);
  if (type.name === "Ordering") return tags.tagNamed("Function", args[0], tags.tagNamed("SortKey"));
  return { ...type, args, name: { TraversableOnce: "Iterable", FutureAction: "Promise" }[type.name] ?? type.name };
}

/** A signature as a language calls it. TypeScript has one list, with the optional parameters last. */
export function formatSignature(signature: Signature, language: Language["name"]): string {
  const { receiver, name, isProperty, typeParameters, parameterLists, result } = signature;
  const format = (type: Tag): string =>
    tags
      .formatTag(language === "ts" ? inTypeScript(type) : type)
      .replace("Placing", "Int | Partitioner")
      .replace(/,(?! )/g, ", ");
  const describe = ({ name, type, isOptional, isRepeated }: Parameter): string =>
    `${name}${isOptional ? "?" : ""}: ${format(type)}${isRepeated ? "*" : ""}`;
  const inOneList = parameterLists.flat().sort((a, b) => Number(a.isOptional) - Number(b.isOptional));
  const lists = language === "ts" && !isProperty ? [inOneList] : parameterLists;
  const variables = typeParameters.length > 0 ? `[${typeParameters.join(", ")}]` : "";
  const parameters = lists.map((list) => `(${list.map(describe).join(", ")})`).join("");
  return `${format(receiver)}.${name}${variables}${parameters}: ${format(result.name === "this.type" ? receiver : result)}`;
}
