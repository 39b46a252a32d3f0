import { z } from 'zod';
import type { Fields } from '../../fields/field.js';
import { checkFields } from '../../fields/field-set.js';
import { isEmail } from '../../fields/kinds/email.js';
import type { JobHandler, JobOptions, JobRun } from '../../jobs/jobs.js';
import { type Mail, queueMail } from '../../jobs/mail.js';
import { type Schedule, scheduleShape } from '../../jobs/schedules.js';
import { checkDeclaration } from '../../kernel/check.js';
import { distinct } from '../../kernel/collections.js';
import type { Awaitable } from '../../kernel/hooks.js';
import type { Remove } from '../../kernel/registry.js';
import { findUser } from '../../users/users.js';
import { type Importer, importerShape } from '../../wordpress/import/importer.js';
import { type CommandOptions, commandName, commandShape } from '../command.js';
import { type Owner, removingAll, requireFunction } from '../owner.js';
import type { SiteState } from '../state.js';

type OwnersMail = Omit<Mail, 'to'> & { readonly to?: readonly string[] };

/** Work outside a request. */
export interface WorkApi {
  /** Says what to do for the jobs of this name. A handler that throws is tried again later. */
  job(name: string, handler: JobHandler, options?: JobOptions): Remove;
  /** Stores a job, with the transaction that is under way if there is one. The payload is kept as JSON. */
  enqueue(name: string, payload: unknown, options?: { readonly runAt?: Date }): Promise<void>;
  /** Runs a job again and again, in one process. After the site was down, it runs once. */
  schedule(
    name: string,
    schedule: Schedule,
    run: (run: JobRun) => Awaitable<unknown>,
    options?: JobOptions,
  ): Remove;
  /** Sends a mail in the background. */
  sendMail(mail: Mail): Promise<void>;
  /**
   * Mails each address in `to`, or with none each administrator. A function is run for each, in their language.
   * The subject is made one line, so it may hold what a visitor typed.
   */
  mailOwners(mail: OwnersMail | (() => OwnersMail)): Promise<void>;
  /** Adds `quoin NAME` to the command line. */
  command<F extends Fields = Record<never, never>>(name: string, command: CommandOptions<F>): Remove;
  /** Adds a kind of file to `quoin import` and the import screen. It hides an earlier one of its name. */
  importer<Read>(name: string, importer: Importer<Read>): Remove;
}

const jobShape = z.strictObject({
  minutes: z.union([z.number().positive(), z.literal(Infinity)], 'Expected a number above 0').optional(),
});

export function workApi(state: SiteState, owner: Owner): WorkApi {
  const job: WorkApi['job'] = (name, handler, options = {}) => {
    checkDeclaration(`The job "${name}"`, jobShape, options);
    const own = requireFunction(`The job "${name}"`, handler).bind(undefined);
    const remove = owner.add(state.jobs.handlers, name, Object.assign(own, options));
    owner.keeps.jobs.add(name);
    return remove;
  };
  return {
    job,
    enqueue: (name, payload, options) => state.jobs.enqueue(name, payload, options),
    schedule(name, schedule, run, options) {
      checkDeclaration(`The schedule "${name}"`, scheduleShape, schedule);
      requireFunction(`The job "${name}"`, run);
      const handler: JobHandler = async (_payload, about) => void (await run(about));
      return removingAll(job(name, handler, options), owner.add(state.schedules.all, name, schedule));
    },
    sendMail: (mail) => queueMail(state.jobs, mail),
    importer(name, importer) {
      checkDeclaration(`The importer "${name}"`, importerShape, importer);
      return owner.add<Importer>(state.importers, name, importer);
    },
    async mailOwners(given) {
      const write = typeof given === 'function' ? given : () => given;
      const { to = [], subject } = state.languages.speak(undefined, write);
      const administrators =
        to.length > 0 ? [] : (await state.content.users.list({ role: 'administrator' })).users;
      // An imported account may have anything for an address.
      const addresses = distinct([...to, ...administrators.map(({ email }) => email).filter(isEmail)]);
      if (addresses.length === 0)
        state.log.warn({ subject }, 'A mail was not sent, since no administrator has an address');
      for (const address of addresses) {
        const mail = state.languages.speak(await findUser(state, { email: address }), write);
        await queueMail(state.jobs, {
          ...mail,
          to: address,
          subject: mail.subject.replace(/\p{Cc}+/gu, ' '),
        });
      }
    },
    command(name, command) {
      const subject = `The command "${name}"`;
      checkDeclaration(subject, commandName, name);
      checkDeclaration(subject, commandShape, command);
      checkFields(subject, command.options ?? {});
      return owner.add(state.commands, name, command as CommandOptions);
    },
  };
}
