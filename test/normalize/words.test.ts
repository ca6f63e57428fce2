import { expect, test } from "vitest";
import { camelCase, kebabCase, pascalCase, snakeCase, splitWords } from "../../src/words/case.js";
import { plural, singular } from "../../src/words/inflect.js";

test.each([
  ["XMLHttp_request2", "XML Http request2"],
  ["UserIDs", "User IDs"],
  ["Order Details", "Order Details"],
  ["S3Bucket", "S3 Bucket"],
  ["ÉtatCivil_URLs", "État Civil URLs"],
  ["顧客ID", "顧客 ID"],
  ["--", ""],
])("%s has the words %s", (text, words) => {
  expect(splitWords(text).join(" ")).toBe(words);
});

test("words are joined in each case", () => {
  const cases = (text: string) => [pascalCase(text), camelCase(text), snakeCase(text), kebabCase(text)];
  expect(cases("ORDER_ID")).toEqual(["OrderId", "orderId", "order_id", "order-id"]);
  expect(cases("v1_2")).toEqual(["V1_2", "v1_2", "v1_2", "v1-2"]);
});

test.each([
  ["order_status", "order_statuses"],
  ["SalesPerson", "SalesPeople"],
  ["ORDER_CATEGORY", "ORDER_CATEGORIES"],
  ["address", "addresses"],
  ["data", "data"],
  ["news", "news"],
  ["cookie", "cookies"],
  ["cache", "caches"],
  ["sku", "skus"],
  ["axis_index", "axis_indexes"],
  ["dns", "dns"],
  ["i", "is"],
])("%s and %s", (one, many) => {
  expect([singular(one), plural(one), plural(many)]).toEqual([one, many, many]);
  if (many !== "is") expect(singular(many)).toBe(one);
});

test("irregular plurals hold for one call only", () => {
  expect(plural("sales_person", { person: "persons" })).toBe("sales_persons");
  expect(singular("Kinder", { kind: "kinder" })).toBe("Kind");
  expect(plural("sales_person")).toBe("sales_people");
});
