import { defineSite } from 'quoin';
import samples from './samples/index.js';
import search from './search.js';
import { car } from './types.js';

export default defineSite({
  types: [car],
  plugins: [search, samples],
  settings: { title: 'Saltmarsh Motors', language: 'en-GB', postsPerPage: 9 },
});
