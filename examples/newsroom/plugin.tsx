import { definePlugin, field, type Html, post } from 'quoin';
import { boardMember, contact, headlines, headlinesHeading, news } from './declarations.js';

const links = (posts: readonly { title: string; link: string }[]): Html =>
  posts.length > 0 && (
    <ul>
      {posts.map(({ title, link }) => (
        <li>
          <a href={link}>{title}</a>
        </li>
      ))}
    </ul>
  );

export default definePlugin({
  name: 'newsroom',
  version: '1.0.0',
  description: 'News, headlines, a board and contact details.',
  setup(site) {
    site.type(news);
    site.type(boardMember);
    site.settingsPage(contact);
    site.userFields({ featured: field.boolean() });
    site.hideMenu('/content/post');

    site.filter('query', (query, request) => {
      if (request.isHome) return { ...query, types: [...query.types, news.name] };
      if (request.isArchive(news)) return { ...query, limit: 50 };
      return query;
    });

    site.widget('headlines', {}, async () => {
      const { posts } = await site.queryNamed(headlines);
      const heading = await site.applyFilters(headlinesHeading, 'Headlines');
      return posts.length > 0 && [<h2>{heading}</h2>, links(posts)];
    });

    site.widget('featured-writers', {}, async () => {
      const { users } = await site.users.list({
        role: ['editor', 'administrator'],
        where: { featured: true },
      });
      const { posts } = await site.query(post, { where: { author: users.map(({ id }) => id) }, limit: 5 });
      return links(posts);
    });

    site.widget('contact-details', {}, () => {
      const { address, phone, email } = site.settingsOf(contact);
      const lines = [address, phone, email && <a href={`mailto:${email}`}>{email}</a>];
      return lines.map((line) => line && <p>{line}</p>);
    });
  },
});
