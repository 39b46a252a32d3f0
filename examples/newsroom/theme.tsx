import { defineTheme } from 'quoin';
import base from 'quoin/themes/default';
import { headlines, headlinesHeading } from './declarations.js';

export default defineTheme({
  name: 'valley',
  parent: base,
  parts: {
    'meta-news': ({ post, date }) => (
      <p class="meta">
        <span>News</span>
        <time datetime={post.date.toISOString()}>{date(post.localDate)}</time>
      </p>
    ),
  },
  setup(site) {
    site.filter(headlines, (options) => ({ ...options, limit: 3 }));
    site.filter(headlinesHeading, () => 'Top three');
  },
});
