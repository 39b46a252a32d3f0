import {
  defineTemplate,
  defineTheme,
  type Html,
  type QueryOptions,
  titleWithoutArticle,
  type View,
} from 'quoin';
import base from 'quoin/themes/default';
import { project } from './types.js';

/** The cards of some projects under a heading, or nothing if there are none. */
async function projects(
  { site, part }: Pick<View, 'site' | 'part'>,
  heading: string,
  options: QueryOptions<typeof project>,
): Promise<Html> {
  const { posts } = await site.query(project, { limit: 'all', ...options });
  if (posts.length === 0) return null;
  return (
    <section class="projects">
      <h2>{heading}</h2>
      <div class="cards grid">{await Promise.all(posts.map((post) => part('card', post)))}</div>
    </section>
  );
}

async function frontPage(view: View): Promise<Html> {
  const { site, part } = view;
  // It is drawn first, or the nine could use up all that are rated highly enough.
  const featured = await site.first(project, { where: { rating: { gte: 4 } }, orderBy: 'random' });
  const where = { rating: { gte: 2 }, id: featured && { ne: featured.id } };
  return (
    <div class="container wide">
      <header class="page-header">
        <h1>{site.settings.tagline}</h1>
      </header>
      {featured && <div class="featured">{await part('card', featured)}</div>}
      {await projects(view, 'More of our work', { where, orderBy: 'random', limit: 9 })}
    </div>
  );
}

const otherProjects = defineTemplate(project, async (view) => {
  const client = await view.post.related('organisation');
  if (!client) return null;
  const where = { organisation: client.id, id: { ne: view.post.id } };
  return projects(view, `Also for ${client.title}`, { where });
});

export default defineTheme({
  name: 'portfolio',
  parent: base,
  styles: [new URL('./style.css', import.meta.url)],
  templates: { 'front-page': frontPage },
  // The parent theme ends a post's page with the part `neighbours`.
  parts: {
    'neighbours-project': otherProjects,
    'neighbours-organisation': (view) =>
      projects(view, 'Projects', { where: { organisation: view.post.id } }),
  },
  setup(site) {
    site.shortcode('a-to-z', {}, async () => {
      const { posts } = await site.query(project, { orderBy: { titleWithoutArticle: 'asc' }, limit: 'all' });
      const letters = posts.map(({ title }) => titleWithoutArticle(title, site.settings.language).charAt(0));
      return (
        <dl class="a-to-z">
          {posts.map(({ title, link }, index) => [
            letters[index] !== letters[index - 1] && <dt>{letters[index]}</dt>,
            <dd>
              <a href={link}>{title}</a>
            </dd>,
          ])}
        </dl>
      );
    });
  },
});
