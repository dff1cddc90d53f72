import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { folderWith } from "../../run-shell.js";
import { sharedContext, upTo } from "../harness.js";
import { captureWarnings, encoded, fileWith } from "./helpers.js";

const sc = sharedContext();
const WIDE = ["utf-16le", "utf-16be", "utf-32le", "utf-32be"];

describe("Unicode", () => {
  const LINES = ["naïve 😀", "", "上\u0a0a\u0d0a\u010a", "end"];

  test.each(["utf-8", ...WIDE])("%s with a byte-order mark needs no word", (encoding) => {
    const warnings = captureWarnings();
    const bytes = encoded(LINES.join("\r\n"), encoding, true);
    expect(sc.textFile(fileWith("a.txt", bytes), 3).collect()).toEqual(LINES);
    expect(sc.textFile(fileWith("a.gz", gzipSync(bytes))).collect()).toEqual(LINES);
    expect(sc.wholeTextFiles(fileWith("a.txt", bytes)).values().first()).toBe(LINES.join("\r\n"));
    expect(warnings).toEqual([]);
  });

  test.each(WIDE)("%s with no mark is a guess", (encoding) => {
    const warnings = captureWarnings();
    for (const lines of [
      ["plain text", "more"],
      ["今日は良い天気です", "東京", "おわり"],
    ])
      expect(sc.textFile(fileWith("a.txt", encoded(lines.join("\n"), encoding))).collect()).toEqual(lines);
    expect(warnings).toEqual(upTo(2).map(() => expect.stringContaining(encoding.toUpperCase())));
  });

  test("files that were joined keep none of their marks", () => {
    expect(sc.textFile(fileWith("a.txt", "\ufeffa\n\ufeffb\n")).collect()).toEqual(["a", "b"]);
  });
});

test("every split size gives the same lines, in every encoding", () => {
  const pieces = fc.array(fc.constantFrom("a", "上", "表", "\u0a0a", "😀", "\n", "\r", "\r\n"), {
    minLength: 1,
    maxLength: 8,
  });
  const tried = new Set<string>();
  const property = fc.property(pieces, fc.constantFrom(...WIDE, "gb18030"), (text, encoding) => {
    tried.add(encoding);
    const bytes = encoded(text.join(""), encoding, true);
    const file = fileWith("a.txt", bytes);
    const expected = text
      .join("")
      .replace(/(\r\n?|\n)$/, "")
      .split(/\r\n?|\n/);
    const everySize = upTo(bytes.length).map((n) => sc.textFile(file, n + 1, { encoding }));
    expect(sc.union(everySize).collect()).toEqual(everySize.flatMap(() => expected));
  });
  fc.assert(property, { seed: 1, numRuns: 15 });
  expect(tried.size).toBe(5);
});

describe("code pages", () => {
  test.each([
    ["windows-1252", "café"],
    ["windows-1252", "Größe;Straße\nMüller – “5 €”"],
    ["windows-1252", "São Paulo, ação, mañana, ¿qué? 3 m³, 20 °C, £5"],
    ["windows-1252", "name\nZoë\nRené\nÅsa\nSøren\nÉlodie\nFrançois"],
    ["windows-1250", "Zażółć gęślą jaźń, powiedział Michał do Małgorzaty w Łodzi"],
    ["windows-1250", "Příliš žluťoučký kůň úpěl ďábelské ódy a pak se šel napít k řece"],
    ["windows-1251", "имя,город\nИван,Москва\nМария,Санкт-Петербург"],
    ["koi8-r", "Сегодня хорошая погода, и мы идем гулять в парк после работы"],
    ["windows-1251", "Ім'я,місто\nОлена,Київ\nАндрій,Львів"],
    ["koi8-r", "Товар;Цена\nХлеб;45\nМолоко;80"],
    ["cp866", "имя,город\nИван,Москва\nМария,Санкт-Петербург"],
    ["windows-1255", "שם,עיר\nדוד,ירושלים\nשרה,תל אביב"],
    ["windows-1256", "الاسم,المدينة\nأحمد,القاهرة\nفاطمة,الرياض"],
    ["windows-1253", "Καλημέρα, σήμερα ο καιρός είναι πολύ καλός στην Αθήνα και στα νησιά"],
    ["gbk", "张三,90\n李四,85"],
    ["gbk", "北京"],
    ["gbk", "id,城市,备注\n1,上海,今天天气很好\n2,广州,订单已发货"],
    ["shift_jis", "名前,都市\n山田,東京"],
    ["shift_jis", "今日は良い天気です。表示のソート"],
    ["euc-jp", "今日は良い天気です。東京で会議があります。"],
    ["big5", "姓名,城市\n陳大文,臺北市\n林美玲,高雄市"],
    ["euc-kr", "이름,도시\n김철수,서울\n이영희,부산"],
  ])("%s: %j", (encoding, text) => {
    const warnings = captureWarnings();
    const rdd = sc.textFile(fileWith("a.txt", encoded(text, encoding)), 3);
    expect([rdd.collect().join("\n"), rdd.count()]).toEqual([text, text.split("\n").length]);
    expect(warnings).toEqual([expect.stringMatching(/a\.txt: not UTF-8, so it is read as .*encoding:/)]);
  });

  test("each file has its own, and like files share a warning", () => {
    const warnings = captureWarnings();
    const folder = folderWith({ a: encoded("café", "cp1252"), b: "café", c: encoded("thé", "cp1252") });
    expect(sc.textFile(folder).collect()).toEqual(["café", "café", "thé"]);
    expect(warnings).toEqual([expect.stringContaining("/a and 1 more: not UTF-8")]);
  });

  test("the option overrules the guess, without a word", () => {
    const warnings = captureWarnings();
    const file = fileWith("a.txt", encoded("café", "cp1252"));
    expect(sc.textFile(file, 1, { encoding: "windows-1251" }).first()).toBe("cafй");
    expect(sc.textFile(file, { encoding: "utf8" }).first()).toBe("caf\ufffd");
    expect(warnings).toEqual([]);
    expect(() => sc.textFile(file, { encoding: "klingon" })).toThrow("The encoding klingon is not supported");
    expect(() => sc.textFile(file, { charset: "gbk" } as never)).toThrow("textFile has no option charset");
  });

  test("a stray byte does not flip a UTF-8 log, wherever its other letters are", () => {
    const warnings = captureWarnings();
    const filler = Buffer.from("plain line\n".repeat(500_000));
    const file = fileWith(
      "a.log",
      Buffer.concat([Buffer.of(0xff, 10), filler.subarray(0, 110_000), Buffer.from("café\n"), filler, filler]),
    );
    expect(
      sc
        .textFile(file)
        .filter((line) => line !== "plain line")
        .collect(),
    ).toEqual(["\ufffd", "café"]);
    expect(warnings).toEqual([expect.stringContaining("some bytes are not UTF-8")]);
  });

  test("a bad byte that the driver has not seen is not passed over in silence", () => {
    const warnings = captureWarnings();
    const filler = Buffer.from("plain line\n".repeat(900_000));
    sc.textFile(fileWith("a.log", Buffer.concat([filler.subarray(0, 110_000), Buffer.of(0xe9, 10), filler]))).count();
    expect(warnings).toEqual([expect.stringContaining("some bytes are not UTF-8")]);
  });
});

test("a path may hold spaces and any script", () => {
  expect(sc.textFile(join(folderWith({ "мои 文件/a b.txt": "1" }), "мои 文件")).collect()).toEqual(["1"]);
});

test("gzip is known without its extension, and what is not text is named", () => {
  expect(sc.textFile(fileWith("a.log", gzipSync("1\n2"))).collect()).toEqual(["1", "2"]);
  expect(() => sc.csvFile(fileWith("a.xlsx", "PK\x03\x04rest"))).toThrow("save it as CSV");
});

test("one large gzip file gets one hint", () => {
  const warnings = captureWarnings();
  const rdd = sc.textFile(fileWith("a.gz", gzipSync(Buffer.alloc(40 * 2 ** 20, "some text\n"), { level: 1 })));
  expect([rdd.first(), rdd.first()]).toEqual(["some text", "some text"]);
  expect(warnings).toEqual([expect.stringContaining("a gzip file is one partition")]);
});
