import { createInterface } from 'node:readline';
import { Command } from 'commander';
import { type OpenSite, openSite } from '../app/open.js';
import { messageOf, QueryError, QuoinError } from '../kernel/errors.js';
import { existingSite } from './site-options.js';

export const queryCommand = new Command('query')
  .description('read WP_Query arguments, one JSON object a line, and write the ids and total for each')
  .action(async (_flags: object, command: Command) => {
    const site = await openSite(existingSite(command));
    try {
      let number = 0;
      for await (const line of createInterface({ input: process.stdin, crlfDelay: Infinity })) {
        number++;
        if (line.trim() === '') continue;
        // A wrong line gets an answer too, so that answers and questions stay in step.
        const result = await answer(site, line.trim()).catch((error) => {
          if (!(error instanceof QuoinError)) throw error;
          console.error(`Line ${number}: ${error.message}`);
          process.exitCode = 1;
          return { error: error.message };
        });
        console.log(JSON.stringify(result));
      }
    } finally {
      await site.close();
    }
  });

async function answer(site: OpenSite, line: string): Promise<object> {
  const query = await site.fromWpQuery(parse(line));
  // Not run as a visitor, since the operator may filter by private fields.
  const isSeen = (type: string): boolean =>
    query.status !== undefined || site.types.get(type)?.public === true;
  const { ids, total } = await site.ids(query.types.filter(isSeen), query);
  return { ids, total };
}

function parse(line: string): Record<string, unknown> {
  try {
    return JSON.parse(line);
  } catch (error) {
    throw new QueryError(`This is not JSON: ${messageOf(error)}.`);
  }
}
