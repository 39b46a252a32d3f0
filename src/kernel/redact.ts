import type { Logger } from './logger.js';
import { decodePercent } from './text.js';

/** Gives a text without the secrets in it. */
export type Redact = (text: string) => string;

const MASK = '***';
/** Masking a shorter one would garble ordinary words, and so tell what it is. */
const MIN_KNOWN_LENGTH = 8;
const MAX_DEPTH = 8;

const NAMES =
  'pass(?:word|phrase)?|secret|token|signature|credentials?|(?:api|access|private)[_-]?key(?:_?id)?';
const SECRET_KEY = new RegExp(`(?:${NAMES}|authorization|cookies?|password_?hash)$`, 'i');

/** The first group of each is what stands before the secret. */
const FORMS = [
  /(:\/\/[^\s:/@]*:)[^\s/]+(?=@)/g,
  new RegExp(String.raw`((?:${NAMES}|[?&;]key|quoin_session)=)[^\s&;"']+`, 'gi'),
  new RegExp(String.raw`((?:${NAMES})"\s*:\s*")(?:\\.|[^"\\])+`, 'gi'),
  /(\b(?:Basic|Bearer) )[\w+/=.~-]{16,}/g,
  /(\$argon2id\$)[\w$=,+/]+/g,
];

/** Masks what has the form of a secret, and these secrets in any place. Of an address, the secret is its password. */
export function redactor(known: readonly (string | undefined)[] = []): Redact {
  const secrets = known
    .flatMap((one) => (one?.includes('://') ? /:\/\/[^:/]*:(.+)@/s.exec(one)?.[1] : one) ?? [])
    .flatMap((one) => [one, decodePercent(one)])
    .filter((one) => one.length >= MIN_KNOWN_LENGTH)
    .sort((a, b) => b.length - a.length);
  return (text) =>
    FORMS.reduce(
      (rest, form) => rest.replace(form, `$1${MASK}`),
      secrets.reduce((rest, secret) => rest.replaceAll(secret, MASK), text),
    );
}

/** A copy of any value that is fit for a log. Libraries put their options and whole requests into their errors. */
export function redacted(value: unknown, redact: Redact): unknown {
  const seen = new Set<object>();
  function copy(given: unknown, depth: number): unknown {
    if (typeof given === 'string') return redact(given);
    if (typeof given !== 'object' || given === null || given instanceof Date) return given;
    if (given instanceof URL) return redact(given.href);
    if (ArrayBuffer.isView(given)) return `[${given.byteLength} bytes]`;
    if (seen.has(given) || depth > MAX_DEPTH) return '[…]';
    seen.add(given);
    if (Array.isArray(given)) return given.map((item) => copy(item, depth + 1));
    const parts = Object.fromEntries(
      Object.entries(given).map(([key, part]) => [
        key,
        part && SECRET_KEY.test(key) ? MASK : copy(part, depth + 1),
      ]),
    );
    if (!(given instanceof Error)) return parts;
    const error = Object.assign(new Error(), parts);
    // An error has these without listing them. A log tells its class by the constructor.
    for (const key of ['constructor', 'name', 'message', 'stack', 'cause', 'errors']) {
      const part: unknown = Reflect.get(given, key);
      if (part !== undefined && !Object.hasOwn(parts, key))
        Object.defineProperty(error, key, {
          value: copy(part, depth + 1),
          writable: true,
          configurable: true,
        });
    }
    return error;
  }
  return copy(value, 0);
}

/** A logger that passes no secret on to this one. */
export function redactingLogger(log: Logger, redact: Redact): Logger {
  const at =
    (level: keyof Logger): Logger['info'] =>
    (details, message) =>
      log[level](redacted(details, redact) as object, redacted(message, redact) as string);
  return { info: at('info'), warn: at('warn'), error: at('error') };
}
