import type { Site } from 'quoin';
import { messages } from 'quoin/plugins/contact';
import { addReview, settings } from 'quoin/plugins/reviews';
import { daysAgo } from './days.js';

const CRITERIA = ['Work', 'Price', 'Welcome'];
const [BUYER, CUSTOMER] = ['Bought a car', 'Used the workshop'];

// biome-ignore format: a table
const REVIEWS = [
  [74, 'approved', 'Odile', CUSTOMER, [5, 5, 5], 'They showed me the old part', 'I was told what was wrong, what could wait and what it would cost. The bill was the same as the quote.'],
  [51, 'approved', 'Barnaby', BUYER, [5, 4, 5], 'Talked me into the cheaper one', 'I came for the saloon and left with the estate, which suits the dog far better.'],
  [33, 'approved', 'Priya', CUSTOMER, [4, 3, 5], 'Good work, but book early', 'I waited two weeks for a slot. The clutch is perfect now.'],
  [12, 'approved', 'Callum', BUYER, [5, 5, 4], 'My first electric car', 'They printed the battery test and lent me the car for a weekend before I decided.'],
  [1, 'pending', 'Wanda', CUSTOMER, [5, 4, 5], 'Rescued at high tide', 'It would not start on the slipway, and they came with a rope in ten minutes.'],
] as const;

// biome-ignore format: a table
const MESSAGES = [
  [6, 'done', 'Hector', 'Joining the club', 'My car is only nine years old. Is that old enough?'],
  [2, 'new', 'Nadia', 'The red Petrel Lido', 'Is it still for sale? I could come on Saturday morning.'],
  [0.2, 'new', 'Jonas', 'A squeak at the back', 'It only does it when I turn left. Could you have a listen next week?'],
] as const;

const emailOf = (name: string): string => `${name.toLowerCase()}@example.com`;

export async function addReviews(site: Site): Promise<void> {
  await site.saveSettings(settings, { criteria: CRITERIA, kinds: [BUYER, CUSTOMER] });
  for (const [days, status, name, kind, given, title, text] of REVIEWS) {
    const review = {
      post_id: 0,
      status,
      name,
      email: emailOf(name),
      kind,
      title,
      text,
      date: daysAgo(site, days),
    };
    await addReview(
      site,
      review,
      CRITERIA.map((criterion, index) => ({ criterion, stars: given[index] as number })),
    );
  }
}

export async function addMessages(site: Site): Promise<void> {
  for (const [days, status, name, subject, message] of MESSAGES) {
    const from = { name, email: emailOf(name), link: site.link('/contact/'), date: daysAgo(site, days) };
    await site.table(messages).add({ ...from, status, subject, message });
  }
}
