// Reading and showing numbers by locale. These need no browser, only Playwright's TypeScript.
import { expect, test } from "@playwright/test";
import {
  readDuration,
  readNumber,
  readTimeOfDay,
  showDuration,
  showExactly,
  showNumber,
  showTimeOfDay,
} from "../../www/views/numbers.ts";

const plain = (readings) => readings.map((reading) => reading.plain);
const LOCALES = ["en", "en-IN", "de", "de-CH", "fr", "es", "sv", "ja", "ar-EG", "fa", "pt-BR"];

test("what can mean one thing means it in every locale", () => {
  const cases = {
    "1,000,000": "1000000",
    "1.000.000": "1000000",
    "1 000 000": "1000000",
    "1\u202f000\u00a0000": "1000000",
    "1’000’000": "1000000",
    "10,00,000": "1000000",
    "１，０００，０００": "1000000",
    "１２．５": "12.5",
    "١٢٣": "123",
    "1,5": "1.5",
    "0,125": "0.125",
    1234.567: "1234.567",
    "1.234,5": "1234.5",
    "1,234.5": "1234.5",
    "1 234,500": "1234.5",
    " −7 ": "-7",
    "+007": "7",
    ".5": "0.5",
    "5.": "5",
    "18,446,744,073,709,551,615": "18446744073709551615",
  };
  for (const locale of LOCALES) {
    for (const [typed, meant] of Object.entries(cases)) {
      expect(plain(readNumber(typed, { locale })), `${typed} in ${locale}`).toEqual([meant]);
    }
  }
});

test("one mark before three digits goes by the locale, or is asked about", () => {
  const read = (typed, locale, isFraction) => plain(readNumber(typed, { locale, isFraction }));
  expect(read("1,250", "en")).toEqual(["1250"]);
  expect(read("1.250", "de")).toEqual(["1250"]);
  expect(read("1.250", "en")).toEqual(["1250", "1.25"]);
  expect(read("1,250", "de")).toEqual(["1250", "1.25"]);
  expect(read("1.250", "fr")).toEqual(["1250", "1.25"]);
  expect(read("1.250", "en", true)).toEqual(["1.25"]);
  expect(read("1,250", "de", true)).toEqual(["1.25"]);
  expect(read("1.250", "de", true)).toEqual(["1250", "1.25"]);
});

test("what is no number is not made into one", () => {
  for (const typed of [
    "",
    "-",
    ".",
    "lots",
    "1,2,3",
    "1.000.00",
    "12 34",
    "1,,000",
    "0x10",
    "1e5",
  ]) {
    expect(readNumber(typed, { locale: "en" }), typed).toEqual([]);
  }
});

test("a float is shown without its noise, and what was typed is shown as it was", () => {
  const cases = [
    [177.24414, "177.2"],
    [0.30000001192092896, "0.3"],
    [0.00012345678, "0.0001235"],
    [123456.789, "123,456.8"],
    [1234.56, "1,234.56"],
    [999999, "999,999"],
    [3.4028235e38, "3.403e+38"],
    ["18446744073709551615", "18,446,744,073,709,551,615"],
    ["NaN", "NaN"],
  ];
  for (const [value, shown] of cases) expect(showNumber(value, "en")).toBe(shown);
  expect(showNumber(1234.5, "de")).toBe("1.234,5");
});

test("what is shown reads back as itself, in every locale", () => {
  for (const locale of LOCALES) {
    for (const value of [0, -12, 1000, 12345, 1234567, 1.234, -0.5, 1234.56]) {
      const expecting = { locale, isFraction: !Number.isInteger(value) };
      for (const shown of [showNumber(value, locale), showExactly(value, locale)]) {
        expect(plain(readNumber(shown, expecting)), `${shown} in ${locale}`).toEqual([`${value}`]);
      }
    }
  }
});

test("play time is hours and minutes, and a bare number is asked about", () => {
  expect([45, 320, 600, 444_600].map(showDuration)).toEqual([
    "45 s",
    "5 min 20 s",
    "10 min",
    "123 h 30 min",
  ]);
  for (const typed of ["123 h 30 min", "123:30", "123h30", "123,5 hours", "１２３：３０"]) {
    expect(plain(readDuration(typed, "en")), typed).toEqual(["444600"]);
  }
  expect(plain(readDuration("2", "en"))).toEqual(["7200", "120"]);
  for (const typed of ["", "soon", "3 h and a bit", "1:75", "-4"]) {
    expect(readDuration(typed, "en"), typed).toEqual([]);
  }
});

test("a time of day is a clock", () => {
  expect(showTimeOfDay(545.7)).toBe("09:05");
  const typed = ["18:30", "6:30 pm", "12 am", "24:00", "13 pm"];
  expect(typed.map((text) => plain(readTimeOfDay(text)))).toEqual([
    ["1110"],
    ["1110"],
    ["0"],
    [],
    [],
  ]);
});
