// Runs each case against the built package, and writes a line of JSON before and after it.
// A case is its name, a pattern for what it gives or throws, and the work.
import { writeSync } from 'node:fs';
import { defineType, field } from 'quoin';
import { testSite } from 'quoin/testing';
import { contentCases } from './content.mjs';
import { fileCases } from './files.mjs';
import { requestCases } from './requests.mjs';

const car = defineType({
  name: 'car',
  fields: {
    plate: field.text(),
    notes: field.longText(),
    sizes: field.integer({ many: true }),
    services: field.repeater({ km: field.integer() }, { queryable: false }),
    price: field.money({ currency: 'EUR' }),
    listed: field.date({ public: true }),
  },
});
const site = await testSite({ types: [car] }, { folder: process.argv[2] });
const say = (line) => writeSync(1, `${JSON.stringify(line)}\n`);

for (const casesOf of [requestCases, contentCases, fileCases]) {
  for (const [name, expected, work] of await casesOf(site)) {
    say({ name });
    const outcome = await (async () => work())().catch(String);
    const megabytes = process.resourceUsage().maxRSS / 1024;
    say({ name, expected: expected.source, outcome: String(outcome).slice(0, 2000), megabytes });
  }
}
await site.close();
