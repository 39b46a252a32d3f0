import { QuoinError } from '../kernel/errors.js';

/** Gives the number of the form that goes with a count. */
export type PluralRule = (count: number) => number;

type Operator = (a: number, b: number) => number | boolean;

/** C's operators, from the loosest to the tightest. */
const LEVELS: readonly Readonly<Record<string, Operator>>[] = [
  { '||': (a, b) => a !== 0 || b !== 0 },
  { '&&': (a, b) => a !== 0 && b !== 0 },
  { '==': (a, b) => a === b, '!=': (a, b) => a !== b },
  { '<': (a, b) => a < b, '<=': (a, b) => a <= b, '>': (a, b) => a > b, '>=': (a, b) => a >= b },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => Math.trunc(a / b), '%': (a, b) => a % b },
];

const MAX_TOKENS = 1000;

/** Reads the header `Plural-Forms`. It is never run as code. Without one, or with a template's, the rule is English's. */
export function pluralRuleOf(header: string | undefined): PluralRule {
  if (!header?.trim() || header.includes('EXPRESSION')) return (count) => Number(count !== 1);
  const tokens: string[] = /\bplural\s*=([^;]*)/.exec(header)?.[1]?.match(/\d+|[<>=!]=|&&|\|\||\S/g) ?? [];
  const refuse = (): never => {
    throw new QuoinError(
      `Its header Plural-Forms is "${header.slice(0, 200)}". Write it like: nplurals=2; plural=(n != 1);`,
    );
  };
  const skip = (token: string): boolean => tokens[0] === token && tokens.shift() === token;

  function choice(): PluralRule {
    const test = operation(0);
    if (!skip('?')) return test;
    const yes = choice();
    const no = skip(':') ? choice() : refuse();
    return (count) => (test(count) ? yes(count) : no(count));
  }

  function operation(level: number): PluralRule {
    const operators = LEVELS[level];
    if (!operators) return operand();
    let rule = operation(level + 1);
    for (let apply = operators[tokens[0] ?? '']; apply; apply = operators[tokens[0] ?? '']) {
      tokens.shift();
      const [operator, left, right] = [apply, rule, operation(level + 1)];
      rule = (count) => Number(operator(left(count), right(count)));
    }
    return rule;
  }

  function operand(): PluralRule {
    if (skip('n')) return (count) => count;
    if (skip('!')) {
      const negated = operand();
      return (count) => Number(!negated(count));
    }
    if (skip('(')) {
      const inner = choice();
      return skip(')') ? inner : refuse();
    }
    const number = Number(tokens.shift());
    return Number.isInteger(number) ? () => number : refuse();
  }

  const rule = tokens.length > MAX_TOKENS ? refuse() : choice();
  return tokens.length > 0 ? refuse() : (count) => rule(Math.abs(count));
}

const ONE = 'n%10==1 && n%100!=11';
const FEW = 'n%10>=2 && n%10<=4 && (n%100<12 || n%100>14)';

const KNOWN_HEADERS = [
  [1, '0'],
  [2, 'n != 1'],
  [2, 'n > 1'],
  [2, 'n%10!=1 || n%100==11'],
  [3, `${ONE} ? 0 : ${FEW} ? 1 : 2`],
  [3, `n==1 ? 0 : ${FEW} ? 1 : 2`],
  [3, 'n==1 ? 0 : n>=2 && n<=4 ? 1 : 2'],
  [3, 'n==1 ? 0 : n==2 ? 1 : 2'],
  [3, 'n==1 ? 0 : n==0 || (n%100>0 && n%100<20) ? 1 : 2'],
  [3, `${ONE} ? 0 : n%10>=2 && (n%100<10 || n%100>=20) ? 1 : 2`],
  [3, `n%10==0 || (n%100>=11 && n%100<=19) ? 0 : ${ONE} ? 1 : 2`],
  [4, 'n%100==1 ? 0 : n%100==2 ? 1 : n%100==3 || n%100==4 ? 2 : 3'],
  [5, 'n==1 ? 0 : n==2 ? 1 : n>=3 && n<=6 ? 2 : n>=7 && n<=10 ? 3 : 4'],
  [6, 'n==0 ? 0 : n==1 ? 1 : n==2 ? 2 : n==3 ? 3 : n==6 ? 4 : 5'],
  [6, 'n==0 ? 0 : n==1 ? 1 : n==2 ? 2 : n%100>=3 && n%100<=10 ? 3 : n%100>=11 ? 4 : 5'],
].map(([forms, rule]) => `nplurals=${forms}; plural=(${rule});`);

/** Enough whole numbers to meet every form of a language. */
export const SAMPLE_COUNTS: readonly number[] = Array.from({ length: 230 }, (_, count) => count);

/** The header for a new catalog: the one that divides the whole numbers as Unicode's rules for the language do. */
export function pluralHeaderFor(language: string): string | undefined {
  if (Intl.PluralRules.supportedLocalesOf(language).length === 0) return undefined;
  const rules = new Intl.PluralRules(language);
  const pattern = (formOf: (count: number) => unknown): string =>
    String(SAMPLE_COUNTS.map(formOf).map((form, _, all) => all.indexOf(form)));
  const wanted = pattern((count) => rules.select(count));
  return KNOWN_HEADERS.find((header) => pattern(pluralRuleOf(header)) === wanted);
}
