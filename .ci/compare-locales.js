#!/usr/bin/env node
// Usage: node .ci/compare-locales.js PATH_TO_REXX
// Compares the locale functions with Node's Intl, and prints the counts and every difference.
// The status is 1 if a number or a plural differs. docs/locales.md explains why some dates do.
'use strict';

const { execFileSync } = require('node:child_process');

const LOCALES = `af am ar ar-EG ar-MA az be bg bn ca cs cy da de de-AT de-CH el en en-AU en-CA en-GB
  en-IN en-ZA es es-MX et eu fa fi fil fr fr-CA ga gl gu he hi hr hu hy id is it ja ka kk km kn ko lo
  lt lv mk ml mn mr ms my nb ne nl pa pl pt pt-PT ro ru si sk sl sq sr sr-Latn sv sw ta te th tr uk ur
  uz vi zh zh-HK zh-TW zu th-u-nu-thai ar-EG-u-nu-latn`.split(/\s+/);
const NUMBERS = `0 7 -1 0.5 1.50 999.995 1234 -1234.5 12345 1234567.891 -0.125
  12345678901234567890.12345`.split(/\s+/);
const COUNTS = '0 1 2 3 5 6 11 12 21 22 100 101 111 1000000 -1 0.0 0.5 1.0 1.5 2.10'.split(' ');
const DATES = ['2031-03-09', '1999-12-31', '2024-02-29', '2010-07-04'];

const PROGRAM = `do while lines() > 0
  parse value linein() with name '09'x first '09'x locale '09'x third
  interpret 'say' name'(first, locale' || copies(', third', third \\== '')')'
end`;

/** @typedef {{group: string, call: string[], expected: string}} Comparison */

/**
 * The options that make Intl show a number with given decimal places, or else with its own.
 * @param {string} number
 * @param {string} [decimals]
 * @returns {Intl.NumberFormatOptions}
 */
function places(number, decimals) {
  const count = decimals ? Number(decimals) : (number.split('.')[1] ?? '').length;
  return { minimumFractionDigits: count, maximumFractionDigits: count };
}

/**
 * @param {string} locale
 * @returns {Generator<Comparison>}
 */
function* comparisons(locale) {
  for (const number of NUMBERS) {
    for (const decimals of ['', '2']) {
      const expected = new Intl.NumberFormat(locale, places(number, decimals)).format(number);
      yield { group: 'NUMBERFORMAT', call: ['numberformat', number, locale, decimals], expected };
    }
    const written = new Intl.NumberFormat(locale, places(number)).format(number);
    yield { group: 'NUMBERPARSE', call: ['numberparse', written, locale], expected: number };
  }
  for (const count of COUNTS) {
    const expected = new Intl.PluralRules(locale, places(count)).select(Number(count));
    yield { group: 'PLURALFORM', call: ['pluralform', count, locale], expected };
  }
  for (const dateStyle of ['short', 'medium', 'long', 'full']) {
    const options = { dateStyle, calendar: 'gregory', timeZone: 'UTC' };
    for (const date of DATES) {
      const expected = new Intl.DateTimeFormat(locale, options).format(new Date(date));
      const call = ['dateformat', date, locale, dateStyle];
      yield { group: `DATEFORMAT ${dateStyle}`, call, expected };
    }
  }
}

if (process.argv.length !== 3) {
  console.error('usage: node .ci/compare-locales.js PATH_TO_REXX');
  process.exit(2);
}
const all = LOCALES.flatMap((locale) => [...comparisons(locale)]);
const input = all.map(({ call }) => `${call.join('\t')}\n`).join('');
const output = execFileSync(process.argv[2], ['-e', PROGRAM], { input, encoding: 'utf8' });
const results = output.split(/\r?\n/);
const different = all.filter(({ call, expected }, index) => {
  const differs = results[index] !== expected;
  if (differs) console.log(`${call.join(' ')}: ours [${results[index]}], Node's [${expected}]`);
  return differs;
});

console.log(`${LOCALES.length} locales; Node ${process.versions.node}, CLDR ${process.versions.cldr}`);
for (const name of new Set(all.map(({ group }) => group))) {
  const [total, wrong] = [all, different].map((list) => list.filter(({ group }) => group === name));
  console.log(`${name}: ${total.length - wrong.length} of ${total.length} agree`);
}
process.exitCode = different.some(({ group }) => !group.startsWith('DATEFORMAT')) ? 1 : 0;
