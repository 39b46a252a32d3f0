import type { Html, View } from 'quoin';

export async function notFound({ site, heading, part }: View): Promise<Html> {
  return (
    <div class="container">
      <header class="page-header">
        <p class="eyebrow">404</p>
        <h1>{heading}</h1>
        <p class="lead">
          There is nothing at this address. Search for it, or start from the{' '}
          <a href={site.link('/')}>home page</a>.
        </p>
        {await part('search')}
      </header>
    </div>
  );
}
