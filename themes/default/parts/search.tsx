import type { Html, View } from 'quoin';

export function search({ site, route }: View): Html {
  return (
    <search>
      <form class="search-form" action={site.link('/')}>
        <input
          type="search"
          name="s"
          aria-label="Search this site"
          value={route.kind === 'search' ? route.search : undefined}
        />
        <button type="submit">Search</button>
      </form>
    </search>
  );
}
