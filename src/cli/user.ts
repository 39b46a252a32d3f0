import { text } from 'node:stream/consumers';
import { Command } from 'commander';
import { type OpenSite, openSite } from '../app/open.js';
import type { UserPatch } from '../content/save-user.js';
import { withoutUndefined } from '../kernel/check.js';
import { NotFoundError } from '../kernel/errors.js';
import type { User } from '../users/users.js';
import { siteOptions } from './site-options.js';

interface Flags {
  readonly email?: string;
  readonly role?: string;
  readonly passwordStdin?: boolean;
}

async function patchOf({ email, role, passwordStdin }: Flags): Promise<UserPatch> {
  const password = passwordStdin ? (await text(process.stdin)).replace(/^\ufeff|\r?\n$/g, '') : undefined;
  return withoutUndefined({ email, role, password });
}

async function requireUser(site: OpenSite, login: string): Promise<User> {
  const user = await site.users.get(login);
  if (!user) throw new NotFoundError(`There is no user "${login}". Add one with quoin user add.`);
  return user;
}

function subcommand<Options>(
  name: string,
  description: string,
  run: (site: OpenSite, login: string, options: Options) => Promise<string>,
): Command {
  return new Command(name)
    .description(description)
    .argument('<login>')
    .action(async (login: string, options: Options, command: Command) => {
      const site = await openSite(siteOptions(command));
      console.log(await run(site, login, options).finally(site.close));
    });
}

const withDetails = (command: Command): Command =>
  command
    .option('--email <address>')
    .option(
      '--role <role>',
      'administrator, editor, author, contributor, subscriber, or one of the site’s own',
    )
    .option('--password-stdin', 'read the password from standard input');

const add = subcommand('add', 'add a user', async (site, login, flags: Flags) => {
  const { role } = await site.users.add({ login, ...(await patchOf(flags)) });
  return `Added ${login} as ${role}.`;
});

const update = subcommand('update', 'change a user', async (site, login, flags: Flags) => {
  await site.users.update((await requireUser(site, login)).id, await patchOf(flags));
  return `Updated ${login}.`;
});

const appPassword = subcommand(
  'app-password',
  'print a new application password',
  async (site, login, { name }: { name: string }) =>
    site.users.addAppPassword((await requireUser(site, login)).id, name),
).option('--name <name>', 'what it is for', 'Command line');

export const userCommand = new Command('user')
  .description('add and change users')
  .addCommand(withDetails(add))
  .addCommand(withDetails(update))
  .addCommand(appPassword);
