import { defineTemplate, defineTheme, Image } from 'quoin';
import base from 'quoin/themes/default';
import { project } from '../types.ts';

const singleProject = defineTemplate(project, async ({ post, content, fields }) => (
  <article class="container entry">
    <header class="page-header">
      <h1>{post.title}</h1>
      {post.fields.client && <p class="client">For {post.fields.client}</p>}
    </header>
    {post.image && <Image media={post.image} />}
    <div class="prose">{await content(post)}</div>
    {await fields(post, ['year'])}
  </article>
));

export default defineTheme({
  name: 'site',
  parent: base,
  templates: { 'single-project': singleProject },
  styles: [new URL('./style.css', import.meta.url)],
});
