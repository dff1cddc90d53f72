import { expect, test } from "vitest";
import "../../../src/shell/languages/scala/index.js";
import { TABLES } from "../../../src/shell/languages/scala/library/lookup.js";
import { RUNTIME } from "../../../src/shell/languages/scala/runtime/index.js";
import { Signatures } from "../../../src/shell/signatures/notation.js";

test.each(Object.entries(TABLES))("every line of the %s table parses, and has its function", (module, table) => {
  const signatures = new Signatures([table]);
  const called = Object.keys(table)
    .map((receiver) => receiver.split("[")[0])
    .flatMap((type) => signatures.membersOf(type).flatMap((member) => signatures.lookUp(type, member)))
    .flatMap(({ name, implementation }) => {
      const code = (implementation ?? `@${module}.NAME`).replaceAll("NAME", name);
      return code.match(/(?<=@)\w+\.\w+/g) ?? [];
    });
  expect(called.filter((name) => !(name in RUNTIME))).toEqual([]);
});
