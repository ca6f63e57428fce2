import { describe, expect, it } from "vitest";
import type { Table } from "../../src/catalog/table.js";
import { navigations, run, table } from "./support.js";

const named = (tables: Table[], followsScripts = true) => run(tables, {}, { followsScripts });

const propertiesOf = (columns: string[], followsScripts = true) =>
  named([table("t", columns)], followsScripts).model.entities[0]!.properties.map(({ name }) => name);

describe("names in any script", () => {
  // The database's name, the property, and the property as the first release named it if that differs.
  it.for([
    ["полное_наименование", "полноеНаименование"],
    ["КодОКПО", "кодОкпо"],
    ["ΟΔΟΣ_ΚΩΔ", "οδοςΚωδ"],
    ["名前（カナ）", "名前カナ"],
    ["ユーザー・ＩＤ", "ユーザーId"],
    ["SKU番号", "sku番号"],
    ["order_заказ", "orderЗаказ"],
    ["re\u0301sume\u0301_text", "résuméText"],
    ["مُحَمَّد", "مُحَمَّد"],
    ["١٢٣", "_١٢٣"],
    ["الاسم_الكامل", "الاسم_الكامل", "الاسمالكامل"],
    ["पूरा_नाम_id", "पूरा_नामId", "पूरानामId"],
    ["고객_번호", "고객_번호", "고객번호"],
    ["სახელი_გვარი", "სახელი_გვარი", "სახელიᲒვარი"],
    ["จ\u0e33นวน", "จ\u0e33นวน", "จ\u0e4d\u0e32นวน"],
    ["İlçe_İsmi", "ilçeİsmi", "i\u0307lçeİsmi"],
  ])("give %s the property %s", ([column, property, earlier = property]) => {
    expect(propertiesOf([column!])).toEqual([property]);
    expect(propertiesOf([column!], false)).toEqual([earlier]);
  });

  it("stay visibly distinct where they differ only in form, width or marks", () => {
    const columns = [
      "é",
      "e\u0301",
      "e",
      "ｶﾅ",
      "カナ",
      "İl",
      "ıl",
      "il",
      "कि",
      "की",
      "😀",
      "🎈",
      "اسم_أول",
      "اسمأول",
    ];
    expect(new Set(propertiesOf(columns).map((name) => name.normalize())).size).toBe(columns.length);
  });

  it("name classes, files and navigations", () => {
    const result = named([
      table("поставщики"),
      table("накладные", ["id pk", "ПлательщикID >поставщики"]),
      table("倉庫", ["番号 pk"]),
      table("棚", ["番号 pk", "倉庫番号 >倉庫:番号"]),
      table("عميل"),
      table("طلب_شراء", ["id pk", "عميل_id >عميل"]),
    ]);
    expect(navigations(result)).toEqual([
      "Накладные.плательщик many-to-one Поставщики",
      "Поставщики.накладныеByПлательщик one-to-many Накладные",
      "طلب_شراء.عميل many-to-one عميل",
      "عميل.طلب_شراء one-to-many طلب_شراء",
      "倉庫.棚 one-to-many 棚",
      "棚.倉庫 many-to-one 倉庫",
    ]);
    const files = result.model.entities.map(({ fileName }) => fileName);
    expect(files).toEqual(["накладные", "поставщики", "طلب-شراء", "عميل", "倉庫", "棚"]);
  });

  it("are kept once given", () => {
    const tables = [table("طلب_شراء", ["الاسم_الكامل"])];
    const { model, kept } = named(tables, false);
    expect(run(tables, {}, { followsScripts: true, kept }).model).toEqual(model);
  });
});
