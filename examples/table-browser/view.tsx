import type { AdminScreen, Html } from 'quoin';
import type { Listing, Part } from './model.js';

export const screen = (table: AdminScreen['table'], listing: Listing): Html => (
  <div class="stack">
    <input id="search" type="search" placeholder="Search parts" aria-label="Search parts" />
    <p id="problem" class="notice bad" role="alert" hidden />
    <div id="parts">{table(['Part', 'Shelf', 'Stock', 'Actions'], rows(listing), null)}</div>
  </div>
);

export const rows = ({ rows, page, pages }: Listing): Html[] => [
  ...rows.map(row),
  <tr>
    <td colspan={4}>
      <div class="buttons">
        <button type="button" name="page" value={page - 1} disabled={page === 1}>
          Previous
        </button>
        <span>{rows.length > 0 ? `Page ${page} of ${pages}` : 'No part matches.'}</span>
        <button type="button" name="page" value={page + 1} disabled={page === pages}>
          Next
        </button>
      </div>
    </td>
  </tr>,
];

export const row = ({ id, name, shelf, stock }: Part): Html => (
  <tr>
    <th scope="row">{name}</th>
    <td data-label="Shelf">{shelf}</td>
    <td data-label="Stock">{stock}</td>
    <td>
      <button type="button" class="link" name="edit" value={id} aria-label={`Edit ${name}`}>
        Edit
      </button>
    </td>
  </tr>
);

export const editor = ({ id, name, shelf, stock }: Part): Html => (
  <tr>
    <td data-label="Part">
      <input type="text" form={`part-${id}`} name="name" value={name} aria-label="Part" />
    </td>
    <td data-label="Shelf">
      <input type="text" form={`part-${id}`} name="shelf" value={shelf} aria-label="Shelf" />
    </td>
    <td data-label="Stock">
      <input
        type="text"
        inputmode="numeric"
        form={`part-${id}`}
        name="stock"
        value={stock}
        aria-label="Stock"
      />
    </td>
    <td>
      <form id={`part-${id}`} class="buttons">
        <input type="hidden" name="id" value={id} />
        <button type="submit" class="primary">
          Save
        </button>
        <button type="button" name="cancel" value={id}>
          Cancel
        </button>
      </form>
    </td>
  </tr>
);
