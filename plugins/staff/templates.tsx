import { defineTemplate, type Html, type Site } from 'quoin';
import { picture } from './table/picture.js';
import { department, person } from './types.js';

/** The pages of a person and of a department. `tableOf` renders the people of a department. */
export function addTemplates(site: Site, tableOf: (slug: string) => Promise<Html>): void {
  site.style('staff', new URL('./staff.css', import.meta.url));

  async function wayUp(): Promise<Html> {
    site.use('staff');
    const directory = await site.ownPage('directory');
    return (
      directory && (
        <p class="staff-up">
          <a href={directory.link}>{directory.title}</a>
        </p>
      )
    );
  }

  site.template(
    `single-${person.name}`,
    defineTemplate(person, async ({ post, heading, fields, content, isLocked }) => {
      const { firstName: _first, lastName: _last, position, notes, ...added } = post.fields;
      return (
        <article class="staff-page staff-person" id={`post-${post.id}`}>
          {picture(post, '11rem')}
          <div>
            {await wayUp()}
            <h1>{heading}</h1>
            {position && <p class="staff-position">{position}</p>}
            {post.terms.department.map(({ link, name }) => (
              <p>
                <a href={link}>{name}</a>
              </p>
            ))}
            {notes && <p class="staff-notes">{notes}</p>}
            {isLocked(post) ? await content(post) : await fields(post, Object.keys(added))}
          </div>
        </article>
      );
    }),
  );

  site.template(`taxonomy-${department.name}`, async ({ route, heading, text }) => {
    if (route.kind !== 'term') return null;
    return (
      <div class="staff-page">
        {await wayUp()}
        <h1>{heading}</h1>
        {await text(route.term.description)}
        {await tableOf(route.term.slug)}
      </div>
    );
  });
}
