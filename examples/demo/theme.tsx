import { defineTemplate, defineTheme, formatMoney, type Html, Image, post, type View } from 'quoin';
import base from 'quoin/themes/default';
import { car } from '../car-dealer/types.js';

const carCard = defineTemplate(car, ({ site, post, isFront }) => {
  const { price, year, mileage, fuel } = post.fields;
  const { language } = site.settings;
  const Heading = isFront ? 'h3' : 'h2';
  return (
    <article id={isFront ? undefined : `post-${post.id}`} class="card">
      {post.image && (
        <Image class="card-image" media={post.image} alt="" sizes="(max-width: 40rem) 100vw, 24rem" />
      )}
      <div class="card-text">
        <Heading>
          <a href={post.link}>{post.title}</a>
        </Heading>
        <p class="meta">
          {[year, mileage !== null && `${mileage.toLocaleString(language)} miles`, fuel].map(
            (fact) => fact && <span>{fact}</span>,
          )}
        </p>
        <p class="price">{price && formatMoney(price, language)}</p>
      </div>
    </article>
  );
});

const enquiry = defineTemplate(car, async ({ post, text }) => (
  <section class="enquiry">
    <h2>Ask about this car</h2>
    {await text(`[contact subject="${post.title.replace(/["[\]<>]/g, '')}"]`)}
  </section>
));

const section = (
  title: string,
  [label, link]: readonly [string, string | undefined],
  content: Html,
): Html => (
  <section class="band">
    <header>
      <h2>{title}</h2>
      <a href={link}>{label}</a>
    </header>
    {content}
  </section>
);

async function journal({ site, date, excerpt }: View): Promise<Html> {
  const { posts } = await site.query(post, { where: { hasPassword: false }, limit: 3 });
  const cards = posts.map(async (one) => (
    <article class="card">
      {one.image && (
        <Image class="card-image" media={one.image} alt="" sizes="(max-width: 40rem) 100vw, 24rem" />
      )}
      <div class="card-text">
        <p class="meta">{date(one.localDate)}</p>
        <h3>
          <a href={one.link}>{one.title}</a>
        </h3>
        <p class="card-excerpt">{await excerpt(one, 18)}</p>
      </div>
    </article>
  ));
  return <div class="grid">{await Promise.all(cards)}</div>;
}

/** The page's own title, picture and text, and then the latest of everything. */
async function front(view: View): Promise<Html> {
  const { site, post: page, content, part, text } = view;
  const { posts, total } = await site.query(car, { limit: 3 });
  const cars = await Promise.all(posts.map((one) => part('card', one)));
  return [
    <div class="hero">
      {page.image && <Image media={page.image} sizes="100vw" eager />}
      <div>
        <h1>{page.title}</h1>
        {await content(page)}
      </div>
    </div>,
    section(
      'On the forecourt',
      [`All ${total} cars`, site.archiveLink(car)],
      [await text('[car-search]'), <div class="grid">{cars}</div>],
    ),
    section(
      'Coming up at the club',
      ['The calendar', site.link('/calendar/')],
      await text('[events layout=grid limit=3]'),
    ),
    section('From the journal', ['All stories', site.link('/journal/')], await journal(view)),
    section('In pictures', ['The gallery', site.link('/gallery/')], await text('[albums limit=3]')),
    section('What customers say', ['Read the reviews', site.link('/reviews/')], await text('[quotes]')),
  ];
}

export default defineTheme({
  name: 'saltmarsh',
  parent: base,
  pageTemplates: { showcase: { label: 'Showcase', template: front } },
  parts: { 'card-car': carCard, 'neighbours-car': enquiry },
  styles: [new URL('./style.css', import.meta.url)],
});
