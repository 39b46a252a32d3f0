import { attachment, category, page, post, type Site } from 'quoin';
import { PICTURE_SIZE } from './pictures.js';
import { STOCK } from './stock.js';
import { car } from './types.js';

const daysAgo = (days: number): Date => new Date(Date.now() - days * 24 * 60 * 60 * 1000);
const status = 'publish';

export async function seed(site: Site, pictures: readonly string[]): Promise<void> {
  const images = await addCars(site, pictures);
  await addPosts(site, images);
  const about = await site.save(page, {
    status,
    title: 'About',
    content: `Saltmarsh Motors is two ramps and a kettle at the end of the harbour road. It is also invented: this site is Quoin’s demo.

The cars are a custom type of about twenty lines. Their list, their pages and their feed have no template of their own.`,
  });
  const visit = await site.save(page, {
    status,
    title: 'Visit us',
    parent: about,
    content:
      'We are open from eight until five on weekdays, and until noon on Saturdays.\n\nAt spring tides, come by the upper road.',
  });
  const menu = await site.menus.save('Main', [
    { label: 'Journal', url: '/' },
    { archive: car },
    { post: about, children: [{ post: visit }] },
  ]);
  await site.updateSettings({ menus: { primary: menu } });
}

async function addCars(site: Site, pictures: readonly string[]): Promise<number[]> {
  const images: number[] = [];
  for (const [index, { title, shape, text, ...fields }] of STOCK.entries()) {
    const file = {
      url: pictures[index],
      mimeType: 'image/svg+xml',
      alt: `A drawing of the ${title} on the quay`,
      ...PICTURE_SIZE,
    };
    const image = await site.save(attachment, { status, title, fields: file });
    const history = [
      { date: site.localTime(daysAgo(400 + index * 31)).slice(0, 10), work: 'Brakes and a full service' },
      { date: site.localTime(daysAgo(20 + index * 3)).slice(0, 10), work: 'Our own inspection' },
    ];
    await site.save(car, {
      status,
      title,
      content: text,
      image,
      fields: { ...fields, history },
      terms: { body: [{ name: shape }] },
    });
    images.push(image.id);
  }
  return images;
}

async function addPosts(site: Site, images: readonly number[]): Promise<void> {
  const author = await site.users.add({ login: 'workshop', name: 'The workshop', role: 'author' });
  const advice = await site.terms.save(category, { name: 'Advice' });
  const news = await site.terms.save(category, { name: 'News' });
  const shared = { status, author } as const;

  await site.save(post, {
    ...shared,
    title: 'Three good cars for under £8,000',
    date: daysAgo(16),
    image: images[0],
    terms: { category: [advice], post_tag: [{ name: 'Buying' }] },
    content:
      'A small budget buys a sound car if you care more for its history than its age. This list follows our stock by itself.\n\n[bargains under=8000]',
  });
  await site.save(post, {
    ...shared,
    title: 'New on the forecourt',
    date: daysAgo(9),
    terms: { category: [news] },
    content: `Six cars came through the workshop this month, and two of them are electric.\n\n[gallery ids="${images.join()}"]`,
  });
  const salt = await site.save(post, {
    ...shared,
    title: 'What salt air does to a car, and what to do about it',
    date: daysAgo(2),
    image: images[1],
    terms: { category: [advice], post_tag: [{ name: 'Rust' }, { name: 'Winter' }] },
    content: `Rust starts where you cannot see it. By the time the paint bubbles, the metal behind has been damp for years.

<h2>Ten minutes a month</h2>

<ul><li>Hose the wheel arches until the water runs clear.</li><li>Clear the drain holes under each door.</li><li>Touch in stone chips the week you find them.</li></ul>

<blockquote>A car that is driven every day dries out. One that stands by the sea never does.</blockquote>

Bring it in before the winter and we will look underneath for nothing.`,
  });
  const comment = { post: salt, status: 'approved' } as const;
  const question = await site.comments.add({
    ...comment,
    authorName: 'A customer',
    date: daysAgo(1),
    content: 'Is a cover better than nothing?',
  });
  await site.comments.add({
    ...comment,
    parent: question,
    user: author,
    authorName: author.name,
    content: 'Only one that breathes. A plastic sheet keeps the damp in.',
  });
}
