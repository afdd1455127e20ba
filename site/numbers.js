// Reading and printing numbers, by the rules of handbook/units/typed.py and printing.py.
"use strict";

const Numbers = (() => {
  const RAISED = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹";
  const LEVEL = "-0123456789";
  const FRACTION = /^(?:(\d+)[ -])?(\d+)\/(\d+)(?![\d.,])/;
  const DECIMAL = /^((?:[1-9]\d{0,2}(?:[ ']\d{3})+(?!\d)|\d*)(?:[.,]\d+)*(?:(?<=\d)\.)?)/;
  const SEXAGESIMAL = /^(\d{1,4}) ?(?:[°º˚]|deg) ?(\d\d?(?:[.,]\d+)?) ?(?:['′´`‘]|min)(?: ?(\d\d?(?:[.,]\d+)?) ?(?:["″”“]|['′]{2}|sec))?$/;
  const POWER = /^(?:[eE]|\s*[x×·*]\s*10\^)([-+]?\d{1,3})|^\s*[x×·*]\s*10(⁻?[⁰¹²³⁴-⁹]{1,2})/;

  class Unreadable extends Error {}

  function digitsOf(digits) {
    if (/^[1-9]\d{0,2},\d{3}$/.test(digits)) {
      throw new Unreadable(`${digits} is ambiguous: write ${Number(digits.replace(",", "."))} or ${digits.replace(",", "")}`);
    }
    const marks = digits.match(/[.,]/g) ?? ["."];
    const onlyGroups = marks.length > 1 && new Set(marks).size === 1;
    const [whole, part = "", ...more] = onlyGroups ? [digits] : digits.split(marks.at(-1));
    if (more.length || !/^(\d*|[1-9]\d{0,2}([ '.,]\d{3})+)$/.test(whole)) throw new Unreadable("Cannot read this number");
    return `${whole.replace(/\D/g, "") || 0}.${part || 0}`;
  }

  // The number that a text starts with, and the rest.
  function split(text) {
    const spelt = text.replace(/[¼-¾⅐-⅞]/g, (fraction) => ` ${fraction.normalize("NFKC")}`).replace(/⁄/g, "/");
    const tidy = spelt.replace(/[−–‒‐‑]/g, "-").replace(/’/g, "'").replace(/\s+/g, " ").trim();
    const [size, isZero, rest] = unsigned(tidy.replace(/^[-+] ?/, ""));
    if (!(size <= 1e100) || (size < 1e-100 && !isZero)) throw new Unreadable("This is beyond the range of 1e-100 to 1e100");
    return [tidy.startsWith("-") ? -size : size, rest.trim()];
  }

  function unsigned(text) {
    const angle = SEXAGESIMAL.exec(text);
    if (angle) {
      const [degrees, minutes, seconds] = angle.slice(1).map((part) => Number((part ?? "0").replace(",", ".")));
      if (Math.max(minutes, seconds) >= 60) throw new Unreadable("This has 60 or more minutes or seconds");
      return [degrees + minutes / 60 + seconds / 3600, degrees + minutes + seconds === 0, "deg"];
    }
    const fraction = FRACTION.exec(text);
    if (fraction) {
      const [read, whole = "", top, bottom] = fraction;
      if (whole && +top >= +bottom) throw new Unreadable("Cannot read this fraction");
      return [+whole + top / bottom, +top === 0, text.slice(read.length)];
    }
    const [digits] = DECIMAL.exec(text);
    if (!digits) throw new Unreadable("This is not a number");
    const [read, level, raised = ""] = POWER.exec(text.slice(digits.length)) ?? [""];
    const exponent = level ?? ([...raised].map((c) => LEVEL[RAISED.indexOf(c)]).join("") || 0);
    return [Number(`${digitsOf(digits)}e${exponent}`), !/[1-9]/.test(digits), text.slice(digits.length + read.length)];
  }

  function hasUnit(text) {
    try {
      return split(text)[1] !== "";
    } catch {
      return false;
    }
  }

  // Trailing zeros are kept where the number was rounded, and dropped where it is exact.
  function round(number, wanted = 4) {
    if (number === 0) return "0";
    const [mantissa, power] = Math.abs(number).toExponential(Math.max(wanted, 14) - 1).split("e");
    const all = mantissa.replace(".", "");
    let exponent = Number(power);
    const digits = exponent >= 0 && exponent < 6 ? Math.max(wanted, exponent + 1) : wanted;
    let kept = String(BigInt(all.slice(0, digits)) + (all[digits] >= "5" ? 1n : 0n));
    exponent += kept.length - digits;
    kept = /^0*$/.test(all.slice(digits)) ? kept.replace(/0+$/, "") : kept.slice(0, digits);
    const scientific = exponent < -4 || exponent >= 6;
    const point = scientific ? 1 : exponent + 1;
    const padded = point > 0 ? kept.padEnd(point, "0") : "0".repeat(1 - point) + kept;
    const text = `${padded.slice(0, Math.max(point, 1))}.${padded.slice(Math.max(point, 1))}`.replace(/\.$/, "");
    return (number < 0 ? "-" : "") + text + (scientific ? `e${exponent}` : "");
  }

  // A value in SI as it is printed in a unit, and the value that the print stands for.
  function printed(value, unit, digits = 4, stated = false) {
    const shown = unit.offset ? +((value - unit.offset) / unit.factor).toFixed(11) : value / unit.factor;
    const isShort = stated && +shown.toPrecision(8) === +shown.toPrecision(13);
    const text = round(shown, isShort ? Math.max(digits, 8) : digits);
    return { text, value: text * unit.factor + unit.offset };
  }

  function lastPlace(text) {
    const [mantissa, power = 0] = text.split("e");
    const leading = Number(Math.abs(text).toExponential().split("e")[1]);
    return 10 ** Math.min(leading - 3, power - (mantissa.split(".")[1] ?? "").length);
  }

  function typographic(text) {
    const [mantissa, power] = text.split("e");
    return mantissa.replace("-", "−") + (power ? `×10${[...power].map((c) => RAISED[LEVEL.indexOf(c)]).join("")}` : "");
  }

  const withUnit = (text, unit) => typographic(text) + (["", "°"].includes(unit.printed) ? "" : "\u00a0") + unit.printed;

  function utilisation(ratio) {
    if (ratio >= 10) return typographic(round(ratio, 3));
    let decimals = 3;
    while (ratio !== 1 && +ratio.toFixed(decimals) === 1) decimals += 1;
    return ratio.toFixed(decimals);
  }

  // A fraction that no drawing has, such as 80/90, is a range. A point before three digits may mark thousands.
  function refuseDoubtful(text, unit) {
    const [, top, bottom] = /^[-+]?(\d+)\/(\d+)/.exec(text) ?? [];
    const isUsual = top === "1" || `${top}/${bottom}` === "2/3" || (top % 2 && (unit === "in" ? 128 % bottom === 0 : 8 % bottom === 0 && +top < +bottom));
    if (unit && top && !isUsual) throw new Unreadable("This looks like a range; give one value");
    const [grouped] = /^[1-9]\d{0,2}\.\d\d0(?![\de])/.exec(text) ?? [];
    if (grouped && unit && unit !== "in") throw new Unreadable(`${grouped} is ambiguous: write ${+grouped} or ${grouped.replace(".", "")}`);
  }

  // As a case file holds a number, so that its point is not taken for thousands there.
  const exactText = (number) => String(number).replace(/^-?[1-9]\d{0,2}\.\d{3}$/, "$&0");

  // A bare number in another unit. What is no number gives "", and is left for its reader to refuse.
  function converted(text, from, to) {
    try {
      const inSi = split(text)[0] * from.factor + +(from.offset ?? 0);
      return exactText(+((inSi - (to.offset ?? 0)) / to.factor).toPrecision(10));
    } catch (error) {
      if (error instanceof Unreadable) return "";
      throw error;
    }
  }

  return { converted, Unreadable, refuseDoubtful, exactText, split, hasUnit, round, printed, lastPlace, typographic, withUnit, utilisation };
})();
