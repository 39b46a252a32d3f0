import { post, type Site } from 'quoin';
import { daysAgo } from './days.js';
import type { Pictures } from './pictures.js';

const STORIES = [
  {
    title: 'A second ramp, at last',
    days: 58,
    picture: 'on-the-ramp',
    category: 'News',
    tags: ['Workshop'],
    content: `It came on a lorry that could not turn on the quay, so half the club carried it the last fifty yards.

The wait for a service should now be days, not weeks. It also means that our evening classes can look under two cars at once.

[events category=classes layout=compact limit=3]`,
  },
  {
    title: 'Forty miles, nineteen cars and one fan belt',
    days: 24,
    picture: 'coast-road',
    category: 'Club',
    tags: ['Runs'],
    content: `Nineteen cars left the quay at ten, and nineteen came back, which is a club record. The only casualty was a fan belt, and the van had one.

[album slug=club-days]

The next run is in the <a href="/calendar/">calendar</a>. You need not be a member to come once.`,
  },
  {
    title: 'Good cars for under £8,000',
    days: 16,
    picture: 'forecourt',
    category: 'Advice',
    tags: ['Buying'],
    content: `A small budget buys a sound car if you care more for its history than its age. Ask for the receipts, and start it from cold.

These are on the forecourt today. The list follows our stock by itself.

[bargains under=8000]`,
  },
  {
    title: 'The yellow Wren is finished',
    days: 9,
    picture: 'fresh-paint',
    category: 'News',
    tags: ['Workshop', 'Rust'],
    content: `It arrived in three shades of yellow, with moss in the window seals. Eleven weeks later it has two new sills and one colour.

Elsie matched the paint to a patch under the back seat, which had never seen the sun. The car is <a href="/cars/alder-wren-pop/">for sale</a>, though she would rather it were not.`,
  },
  {
    title: 'What salt air does to a car',
    days: 3,
    picture: 'harbour-morning',
    category: 'Advice',
    tags: ['Rust', 'Winter'],
    content: `Rust starts where you cannot see it. By the time the paint bubbles, the metal behind has been damp for years.

<h2>Ten minutes a month</h2>

<ul><li>Hose the wheel arches until the water runs clear.</li><li>Clear the drain holes under each door.</li><li>Touch in stone chips the week you find them.</li></ul>

<blockquote>A car that is driven every day dries out. One that stands by the sea never does.</blockquote>

Bring it in before the winter and we will look underneath for nothing.`,
  },
] as const;

export async function addJournal(site: Site, pictures: Pictures): Promise<void> {
  const writer = (login: string, name: string, role: 'author' | 'editor') =>
    site.users.add({ login, name, role, email: `${login}@example.com` });
  const author = await writer('tobias', 'Tobias Fennwick', 'author');
  const secretary = await writer('lin', 'Lin Dunmarrow', 'editor');

  let latest = 0;
  for (const { title, days, picture, category, tags, content } of STORIES) {
    const saved = await site.save(post, {
      status: 'publish',
      title,
      content,
      author: category === 'Club' ? secretary : author,
      date: daysAgo(site, days),
      image: pictures[picture],
      terms: { category: [{ name: category }], post_tag: tags.map((name) => ({ name })) },
    });
    latest = saved.id;
  }
  await site.save(post, {
    status: 'draft',
    title: 'Laying a car up for the winter',
    author,
    content: 'Fill the tank, and leave the handbrake off.',
  });

  const say = (authorName: string, days: number, content: string) =>
    ({ post: latest, status: 'approved', authorName, date: daysAgo(site, days), content }) as const;
  const question = await site.comments.add(say('Odile', 2, 'Is a cover better than nothing?'));
  const answer = say(author.name, 1.9, 'Only one that breathes. A plastic sheet keeps the damp in.');
  await site.comments.add({ ...answer, parent: question, user: author });
  await site.comments.add({
    ...say('Barnaby', 0.3, 'I found the drain holes. One had a snail in it.'),
    status: 'pending',
  });
}
