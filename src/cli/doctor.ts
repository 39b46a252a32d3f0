import { Command } from 'commander';
import type { Found } from '../app/doctor/examine.js';
import { withState } from '../app/open.js';
import { siteOptions } from './site-options.js';

const ITEMS_SHOWN = 10;

interface Flags {
  readonly repair?: boolean;
  readonly json?: boolean;
}

interface Line {
  readonly level: 'fault' | 'warning' | 'repaired';
  readonly check: string;
  readonly message: string;
  readonly items: readonly (string | number)[];
  readonly repairable: boolean;
}

function lineOf({ check, message, items = [], repair }: Found, level: Line['level']): Line {
  return { level, check, message, items, repairable: repair !== undefined };
}

function print(lines: readonly Line[], hasRepaired: boolean): void {
  for (const { level, check, message, items } of lines) {
    console.log(`${level.padEnd(8)}  ${check}: ${message}`);
    const more = items.length > ITEMS_SHOWN ? ` and ${items.length - ITEMS_SHOWN} more` : '';
    if (items.length > 0) console.log(`${' '.repeat(10)}${items.slice(0, ITEMS_SHOWN).join(', ')}${more}`);
  }
  const faults = lines.filter(({ level }) => level === 'fault');
  const repairable = hasRepaired ? 0 : faults.filter((fault) => fault.repairable).length;
  const total = `${faults.length || 'No'} ${faults.length === 1 ? 'fault' : 'faults'}`;
  const advice = repairable > 0 ? ` quoin doctor --repair mends ${repairable}.` : '';
  console.log(`${total} ${hasRepaired ? 'left' : 'found'}.${advice}`);
}

export const doctorCommand = new Command('doctor')
  .description('check the indexes, counters, files and settings')
  .option('--repair', 'build again what is derived and wrong')
  .option('--json', 'print the findings as JSON')
  .action(async ({ repair: repairs = false, json }: Flags, command: Command) => {
    const options = siteOptions(command);
    const { existingDatabase } = await import('../app/backups/existing.js');
    const { examine, repair } = await import('../app/doctor/examine.js');
    await (await existingDatabase(options)).close();
    const { repaired, left } = await withState(options, async (state) =>
      repairs ? repair(state) : { repaired: [], left: await examine(state) },
    );
    const lines = [
      ...repaired.map((found) => lineOf(found, 'repaired')),
      ...left.map((found) => lineOf(found, found.isWarning ? 'warning' : 'fault')),
    ];
    if (json) console.log(JSON.stringify(lines));
    else print(lines, repairs);
    if (lines.some(({ level }) => level === 'fault')) process.exitCode = 1;
  });
