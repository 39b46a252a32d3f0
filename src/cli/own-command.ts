import { Command } from 'commander';
import type { CommandOptions } from '../app/command.js';
import { withState } from '../app/open.js';
import type { Fields } from '../fields/field.js';
import { withoutUndefined } from '../kernel/check.js';
import { QuoinError } from '../kernel/errors.js';
import { suggest } from '../kernel/text.js';
import type { Store } from '../query/store.js';
import { readInput } from '../web/calls/input.js';
import { hasSite, siteOptions } from './site-options.js';

const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`;

function parserOf(name: string, description: string, fields: Fields): Command {
  const parser = new Command(`quoin ${name}`).description(description).argument('[words...]').exitOverride();
  for (const [key, field] of Object.entries(fields)) {
    const isSwitch = field.read(true) === true;
    parser.option(
      flagOf(key) + (isSwitch ? '' : field.options.many ? ' <values...>' : ' <value>'),
      field.options.description,
    );
  }
  return parser;
}

async function run(
  store: Store,
  name: string,
  command: CommandOptions,
  args: readonly string[],
): Promise<void> {
  const { description, options: fields = {} } = command;
  const parser = parserOf(name, description, fields).parse(args, { from: 'user' });
  const { values, issues } = await readInput(store, fields, withoutUndefined(parser.opts()), undefined);
  if (issues.length > 0)
    throw new QuoinError(issues.map(({ path, message }) => `${flagOf(path)}: ${message}`).join('\n'));
  const result = await command.run(values, parser.args);
  if (result !== undefined) console.log(typeof result === 'string' ? result : JSON.stringify(result));
}

/** Runs a command that one of the site's plugins has added. `program` has found none of Quoin's own. */
export async function runOwnCommand(
  program: Command,
  [name = '', ...args]: readonly string[],
): Promise<void> {
  const options = siteOptions(program);
  const unknown = (more: readonly string[]): QuoinError =>
    new QuoinError(
      `There is no command "${name}". ${suggest(name, [...program.commands.map((one) => one.name()), ...more])}`,
    );
  if (!hasSite(options)) throw unknown([]);
  await withState(options, async (state) => {
    const command = state.commands.get(name);
    if (!command) throw unknown(state.commands.names());
    await run(state, name, command, args);
  });
}
