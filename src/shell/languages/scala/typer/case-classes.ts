// What `case` adds to a class: `copy`, and its companion's `apply`, `unapply` and `tupled`. Printing, equality and
// hashing are the runtime's, which reads the fields that `productCode` lists.
import {
  arrayOfCode,
  block,
  define,
  js,
  lambda,
  memberOf,
  quoted,
  refer,
  UNDEFINED,
  type Code,
  type MemberCode,
} from "../backend/code.js";
import { tagCode } from "./coerce.js";
import { valueTerm, type ClassSymbol, type Member, type Method, type Term } from "./model.js";
import { bindParameters, BOOLEAN, functionOf, ownTypeOf, typeNamed, variableFor } from "./types.js";
import { substituteLists } from "./methods.js";

function addMember(
  symbol: ClassSymbol,
  name: string,
  parameterTypes: Member["parameterTypes"],
  bind: Member["bind"],
): void {
  const member: Member = { form: () => ({ name: `$${name}`, isProperty: false }), parameterTypes, bind };
  symbol.members.set(name, [...(symbol.members.get(name) ?? []), member]);
}

const fieldOf = (symbol: ClassSymbol, receiver: Code, name: string): Code =>
  memberOf(receiver, symbol.members.get(name)![0].form().name);

function copyMethod(symbol: ClassSymbol, receiver: Code, substitution: Parameters<Member["bind"]>[1]): Term {
  const [primary] = symbol.constructors();
  const solution = bindParameters(
    primary.typeParameters,
    symbol.typeParameters.map((parameter) => substitution.get(parameter) ?? variableFor(parameter)),
  );
  const lists = substituteLists(primary.lists, solution).map((list, i) =>
    i > 0 ? list : { ...list, parameters: list.parameters.map((parameter) => ({ ...parameter, hasDefault: true })) },
  );
  const names = lists[0].parameters.map(({ name }) => name);
  const method: Method = {
    ...{
      name: "copy",
      typeParameters: [],
      lists,
      result: () => ({ ...ownTypeOf(symbol), args: [...solution.values()] }),
    },
    invoke(call, type) {
      const original = { name: "original" };
      const args = call.args.map((arg, i) =>
        arg === UNDEFINED && names[i] ? fieldOf(symbol, refer(original), names[i]) : arg,
      );
      return { type, code: block(define(original, receiver), primary.invoke({ ...call, args, solution }, type).code) };
    },
  };
  return { kind: "methods", overloads: [method] };
}

export const declaresUnapply = ({ tree }: ClassSymbol): boolean =>
  tree.body.some((member) => member.kind === "def" && member.name === "unapply");

/** For calling by name. A pattern reads the fields itself. */
function unapplyMethod(symbol: ClassSymbol): Method {
  const [{ typeParameters, lists, result: ownType }] = symbol.constructors();
  const { parameters } = lists[0];
  const types = parameters.map(({ type, isRepeated }) => (isRepeated ? typeNamed("Seq", type) : type));
  const instance = { name: "instance" };
  const fields = parameters.map(({ name }) => fieldOf(symbol, refer(instance), name));
  const [content, code] =
    fields.length === 1 ? [types[0], fields[0]] : [typeNamed("Tuple", ...types), arrayOfCode(fields)];
  return {
    name: "unapply",
    typeParameters,
    lists: [{ parameters: [{ name: "x$0", type: ownType() }], isImplicit: false }],
    result: () => (fields.length === 0 ? BOOLEAN : typeNamed("Option", content)),
    invoke: ({ args: [subject] }, type) => ({
      type,
      code:
        fields.length === 0
          ? js("%0 !== null", subject)
          : js("@options.ofNullable(%0).map(%1)", subject, lambda([instance], code)),
    }),
  };
}

export function declareCaseMembers(symbol: ClassSymbol): void {
  const caseClass = symbol.instance ? symbol.companion : symbol;
  if (!caseClass?.tree.modifiers.has("case") || caseClass.instance) return;
  const primary = (): Method => caseClass.constructors()[0];
  const parameterTypes = (): ReturnType<Member["parameterTypes"]> =>
    primary().lists.flatMap(({ parameters }) => parameters.map(({ type }) => type));
  if (!symbol.instance)
    return addMember(symbol, "copy", parameterTypes, (receiver, substitution) =>
      copyMethod(symbol, receiver, substitution),
    );
  addMember(symbol, "apply", parameterTypes, () => ({
    kind: "methods",
    overloads: [{ ...primary(), name: "apply", home: `object ${caseClass.name}` }],
  }));
  if (!declaresUnapply(symbol))
    addMember(
      symbol,
      "unapply",
      () => [ownTypeOf(caseClass)],
      () => ({ kind: "methods", overloads: [unapplyMethod(caseClass)] }),
    );
  addMember(
    symbol,
    "tupled",
    () => [],
    () => {
      const parts = { name: "parts" };
      const code = lambda([parts], js("new %0(...%1)", refer(caseClass.reference), refer(parts)));
      return valueTerm({ type: functionOf([typeNamed("Tuple", ...parameterTypes())], ownTypeOf(caseClass)), code });
    },
  );
}

/** The members through which the runtime sees a case class's name, fields and their types. */
export function productCode(symbol: ClassSymbol, self: Code): MemberCode[] {
  const parameters = symbol.instance ? [] : (symbol.constructors()[0].lists[0]?.parameters ?? []);
  const fields = parameters.map(
    ({ name }) => symbol.members.get(name)![0].bind(self, new Map()) as Term & { kind: "value" },
  );
  const method = (name: string, body: Code): MemberCode => ({ name, form: "method", code: lambda([], body) });
  return [
    method("$prefix", quoted(symbol.name)),
    method("$fields", arrayOfCode(fields.map(({ code }) => code))),
    method("$tags", arrayOfCode(fields.map(({ type }) => tagCode(type)))),
  ];
}
