import { definePlugin, page } from 'quoin';
import { quote, request } from '../types.js';

// biome-ignore format: a table
const REQUESTS = [
  ['Replace the slates over the porch', 'Maud Ferris', [['Ridge & Valley', 640, 'accepted'], ['Topcoat Roofing', 815, 'declined'], ['Harrow and Son', 590, 'declined']]],
  ['Rewire a two-room flat', 'Idris Bell', [['Brightline Electrical', 3150, 'waiting'], ['Ohm Sweet Ohm', 2780, 'waiting']]],
  ['Take down a dead ash', 'Greta Novak', []],
] as const;

export default definePlugin({
  name: 'samples',
  version: '1.0.0',
  description: 'Adds invented requests and quotes at the first start.',
  async activate(site) {
    for (const [title, customer, quotes] of REQUESTS) {
      const email = `${customer.toLowerCase().replace(' ', '.')}@example.com`;
      const status = quotes.length > 0 ? 'publish' : 'pending';
      const parent = await site.save(request, { status, title, fields: { customer, email } });
      for (const [trader, price, answer] of quotes)
        await site.save(quote, { status, title: trader, parent, fields: { price, answer } });
    }
    const form = await site.first(page, { where: { slug: 'ask-for-quotes' } });
    await site.updateSettings({ frontPage: form?.id ?? null });
  },
});
