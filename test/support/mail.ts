import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';
import { onTestFinished } from 'vitest';

function decode(text, encoding = '') {
  if (/^b/i.test(encoding)) return Buffer.from(text, 'base64').toString();
  if (!/^q/i.test(encoding)) return text;
  const bytes = text
    .replaceAll('=\r\n', '')
    .replace(/=([\dA-F]{2})/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  return Buffer.from(bytes, 'latin1').toString();
}

const decodeWords = (value) =>
  value.replace(/=\?UTF-8\?([BQ])\?(.*?)\?=(?:\s+(?==\?))?/gi, (_, encoding, text) =>
    decode(text.replaceAll('_', ' '), encoding),
  );

/** The parts of a message as nodemailer writes it, decoded. */
export function parseMail(raw) {
  const gap = raw.indexOf('\r\n\r\n');
  const headers = Object.fromEntries(
    raw
      .slice(0, gap)
      .replace(/\r\n(?=[ \t])/g, '')
      .split('\r\n')
      .map((line) => /^([^:]+):\s*(.*)/.exec(line))
      .map(([, name, value]) => [name.toLowerCase(), decodeWords(value)]),
  );
  const body = raw.slice(gap + 4);
  const mail = { to: headers.to, from: headers.from, subject: headers.subject, headers };
  const boundary = /boundary="(.+)"/.exec(headers['content-type'])?.[1];
  if (boundary) {
    const parts = `\r\n${body}`.split(`\r\n--${boundary}`).slice(1, -1);
    const [text, html] = parts.map((part) => parseMail(part.slice(2)).text);
    return { ...mail, text, html };
  }
  const text = decode(body, headers['content-transfer-encoding']);
  return { ...mail, text: text.replaceAll('\r\n', '\n').replace(/\n$/, '') };
}

/** A real SMTP server on 127.0.0.1 until the test ends. `options` are those of smtp-server. */
export async function mailServer(options = {}) {
  const messages = [];
  const server = new SMTPServer({
    authOptional: true,
    allowInsecureAuth: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    async onData(stream, { envelope }, done) {
      const recipients = envelope.rcptTo.map(({ address }) => address);
      messages.push({ ...parseMail((await buffer(stream)).toString()), recipients });
      done();
    },
    ...options,
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => new Promise((resolve) => server.close(resolve)));
  return { url: `smtp://127.0.0.1:${server.server.address().port}`, messages };
}
