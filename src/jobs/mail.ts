import { randomUUID } from 'node:crypto';
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { SendMailOptions } from 'nodemailer';
import { z } from 'zod';
import { issuesOf } from '../kernel/check.js';
import { messageOf, QuoinError, ValidationError } from '../kernel/errors.js';
import { decodePercent } from '../kernel/text.js';
import type { JobHandler, Jobs } from './jobs.js';

/** A message to one person. */
export interface Mail {
  /** One address, without a name. */
  readonly to: string;
  readonly subject: string;
  readonly text: string;
  readonly html?: string;
  readonly replyTo?: string;
}

/** Where mail goes, and whom it comes from. */
export interface MailOptions {
  /** `smtp://` or `smtps://`, with a user and password if the server wants them. */
  readonly smtpUrl?: string;
  /** The folder that takes the mail when there is no server. */
  readonly outbox: string;
  /** Asked for each message, since the site's title can change. */
  readonly from: () => { name: string; address: string };
}

/** The name of the job that sends a mail. */
export const MAIL_JOB = 'mail.send';

const address = z
  .string()
  .max(254)
  .regex(
    /^[^\s\p{Cc}@<>()[\],;:"\\]+@[^\s\p{Cc}@<>()[\],;:"\\]+$/u,
    'Expected one address, such as ada@example.com',
  );

const mailShape = z.strictObject({
  to: address,
  subject: z.string().regex(/^[\t\P{Cc}]*$/u, 'A subject is one line of text'),
  text: z.string(),
  html: z.string().optional(),
  replyTo: address.optional(),
});

function checked(mail: unknown): Mail {
  const issues = issuesOf(mailShape, mail);
  if (issues.length > 0) throw new ValidationError('The mail', issues);
  return mail as Mail;
}

/** Checks a mail and stores it to be sent, as part of the caller's transaction if there is one. */
export async function queueMail(jobs: Jobs, mail: Mail): Promise<void> {
  await jobs.enqueue(MAIL_JOB, checked(mail));
}

/** Sends queued mail by SMTP or, with no server, writes it to the outbox. Throws for a malformed `smtpUrl`. */
export function mailHandler({ smtpUrl, outbox, from }: MailOptions): JobHandler {
  const server = smtpUrl ? parseServer(smtpUrl) : undefined;
  return async (payload) => {
    const message = { ...checked(payload), from: from() };
    await (server ? send(server, message) : writeToOutbox(outbox, message));
  };
}

function parseServer(smtpUrl: string): URL {
  const url = URL.canParse(smtpUrl) ? new URL(smtpUrl) : undefined;
  if (url?.hostname && /^smtps?:$/.test(url.protocol)) return url;
  throw new QuoinError(
    'SMTP_URL is not a mail server’s address. Write it like smtps://user:password@mail.example.com, ' +
      'with any @, /, ? or # in the password percent-encoded.',
  );
}

async function send(server: URL, message: SendMailOptions): Promise<void> {
  const { createTransport } = await import('nodemailer');
  const transport = createTransport(server.href);
  try {
    await transport.sendMail(message);
  } catch (error) {
    // The error is logged and stored, and a server may repeat what it was sent. So it is not kept as a cause.
    throw new QuoinError(`${server.host} did not take the mail: ${hidePassword(messageOf(error), server)}`);
  } finally {
    transport.close();
  }
}

function hidePassword(text: string, server: URL): string {
  if (!server.password) return text;
  const [user, password] = [decodePercent(server.username), decodePercent(server.password)];
  const encoded = [`\0${user}\0${password}`, password].map((one) => Buffer.from(one).toString('base64'));
  return [...encoded, server.password, password].reduce((rest, one) => rest.replaceAll(one, '***'), text);
}

async function writeToOutbox(outbox: string, mail: SendMailOptions): Promise<void> {
  const { createTransport } = await import('nodemailer');
  const transport = createTransport({ streamTransport: true, buffer: true, newline: 'windows' });
  const { message } = await transport.sendMail(mail);
  const path = join(outbox, `${new Date().toISOString().replace(/[:.]/g, '-')}-${randomUUID().slice(0, 8)}`);
  await mkdir(outbox, { recursive: true });
  // Mail holds links that sign people in, so only the site's own account may read it.
  await writeFile(`${path}.part`, message, { mode: 0o600 });
  await rename(`${path}.part`, `${path}.eml`);
}
